// `npm run build`. With `--no-types` it leaves out the declarations, which only the package needs.
//
//   dist/cli.cjs     the CLI in one file, as loading many files would be most of a search's time
//   dist/cjs         the library and its declarations; Node runs this copy for `require` and `import` alike,
//   dist/*.js        the latter through these re-exports, so that `instanceof` holds across the two
//   dist/esm         the library for bundlers, which cannot turn a `require` into an `import`
import { execFileSync } from 'node:child_process'
import { mkdirSync, readdirSync, readFileSync, renameSync, rmSync, writeFileSync } from 'node:fs'
import { basename, dirname, join } from 'node:path'
import { fileURLToPath } from 'node:url'
import { build, transform } from 'esbuild'

process.chdir(dirname(fileURLToPath(import.meta.url)))

const ENTRIES = ['index', 'elasticsearch']

const node = { platform: 'node', target: 'node20' }
const bundle = {
  ...node,
  bundle: true,
  write: false,
  metafile: true,
  // The native module, and those that only `import` loads. Every start needs the other dependencies, and
  // Kysely alone takes 160 ms to load from its own files.
  external: ['better-sqlite3', 'csv-parse', 'iconv-lite'],
}
// `require` spares a start the ES module loader, and works under Jest.
const commonJs = { format: 'cjs', supported: { 'dynamic-import': false } }

/** Renames the file into place, so that a process starting meanwhile never reads half of it. */
function emit(path, text) {
  const draft = `${path}.${process.pid}.tmp`
  mkdirSync(dirname(path), { recursive: true })
  writeFileSync(draft, text)
  renameSync(draft, path)
}

async function buildCli() {
  const { outputFiles, metafile } = await build({
    ...bundle,
    ...commonJs,
    entryPoints: ['src/cli/main.ts'],
    // Reading and parsing the file is a third of a search. Names stay, for the sake of stack traces.
    minifyWhitespace: true,
    minifySyntax: true,
    lineLimit: 200,
  })
  emit('dist/cli.cjs', outputFiles[0].text)
  return Object.keys(metafile.inputs)
}

async function buildLibrary() {
  const { outputFiles, metafile } = await build({
    ...bundle,
    format: 'esm',
    splitting: true,
    entryPoints: ENTRIES.map((entry) => `src/${entry}.ts`),
    chunkNames: 'shared',
    outdir: 'dist/esm',
  })
  emit('dist/cjs/package.json', '{ "type": "commonjs" }\n')
  for (const { path, text } of outputFiles) {
    emit(path, text)
    emit(join('dist/cjs', basename(path)), (await transform(text, { ...node, ...commonJs })).code)
  }
  for (const entry of ENTRIES) {
    for (const ending of ['js', 'd.ts'])
      emit(`dist/${entry}.${ending}`, `export * from './cjs/${entry}.js'\n`)
  }
  return Object.keys(metafile.inputs)
}

function buildTypes() {
  rmSync('dist/cjs/types', { recursive: true, force: true })
  execFileSync(process.execPath, ['node_modules/typescript/bin/tsc', '-p', 'tsconfig.build.json'], {
    stdio: 'inherit',
  })
  for (const entry of ENTRIES) emit(`dist/cjs/${entry}.d.ts`, `export * from './types/src/${entry}.js'\n`)
}

function collectLicences(bundledFiles) {
  const folders = bundledFiles.flatMap((file) => file.match(/^.*node_modules\/(@[^/]+\/)?[^/]+/)?.[0] ?? [])
  const notices = [...new Set(folders)].sort().map((folder) => {
    const licence = readdirSync(folder).find((file) => /^licen[cs]e/i.test(file))
    if (!licence) throw new Error(`${folder} has no licence file, so it must be external`)
    return `${basename(folder)}\n\n${readFileSync(join(folder, licence), 'utf8').trim()}\n`
  })
  emit('dist/THIRD-PARTY-LICENSES.txt', notices.join(`\n${'-'.repeat(80)}\n\n`))
}

const bundledFiles = await Promise.all([buildCli(), buildLibrary()])
collectLicences(bundledFiles.flat())
if (!process.argv.includes('--no-types')) buildTypes()
