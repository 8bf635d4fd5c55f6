// `npm run build`. With `--no-types` it leaves out the declarations, which only the package needs.
//
//   dist/cli.cjs  The CLI in one file, because loading many files would be most of a search's time.
//   dist/cjs      The library as Node runs it, and its declarations.
//   dist/*.js     Re-exports of dist/cjs for `import`, so that `instanceof` holds between `import` and `require`.
//   dist/esm      The library for bundlers, which cannot turn a `require` into an `import`.
import { execFileSync } from 'node:child_process'
import { mkdirSync, mkdtempSync, readdirSync, readFileSync, renameSync, rmSync, writeFileSync } from 'node:fs'
import { tmpdir } from 'node:os'
import { basename, dirname, join, posix, resolve } from 'node:path'
import { fileURLToPath } from 'node:url'
import { build } from 'esbuild'

process.chdir(dirname(fileURLToPath(import.meta.url)))

/** The package's entry points, each a file in `src`. */
const ENTRIES = ['index', 'elasticsearch', 'files', 'worker']

/**
 * Packages that only some programs need, and that are loaded from `node_modules` when they do. All others are
 * bundled: Kysely alone takes 160 ms to load from its own files.
 */
const LAZY = ['csv-parse', 'iconv-lite', 'read-excel-file', 'yauzl']
/** Such packages that only exist as ES modules. Node 20 cannot `require` them, so each gets a CommonJS copy. */
const LAZY_ES_MODULES = ['hyparquet', 'hyparquet-compressors']
/** The native module, and the text of a thread's program (see `src/common/threads.ts`). */
const NEVER_BUNDLED = ['better-sqlite3', '#sortlite-thread-text']

const BUNDLE = { platform: 'node', target: 'node20', bundle: true, write: false, metafile: true }
const COMMON_JS = {
  format: 'cjs',
  // `require` spares a start the ES module loader, and works under Jest.
  supported: { 'dynamic-import': false },
  // The source uses `import.meta` only where there is no `__filename`.
  logOverride: { 'empty-import-meta': 'silent' },
}
// Names stay, for the sake of stack traces.
const MINIFIED = { minifyWhitespace: true, minifySyntax: true, lineLimit: 200 }

/** The files that this build wrote, and the source files that went into them. */
const written = new Set()
const bundledFiles = []

/** Renames the file into place, so that a process starting meanwhile never reads half of it. */
function emit(path, text) {
  const draft = `${path}.${process.pid}.tmp`
  mkdirSync(dirname(path), { recursive: true })
  writeFileSync(draft, text)
  renameSync(draft, path)
  written.add(resolve(path))
}

async function bundleCommonJs(options) {
  const { outputFiles, metafile } = await build({ ...BUNDLE, ...COMMON_JS, ...options })
  bundledFiles.push(...Object.keys(metafile.inputs))
  return outputFiles[0].text
}

/** Options that leave the lazy packages out of a bundle. `copies` is the path from it to `dist/cjs`. */
function withoutLazyPackages(copies) {
  const filter = new RegExp(`^(${LAZY_ES_MODULES.join('|')})$`)
  const setup = (plugin) =>
    plugin.onResolve({ filter }, ({ path }) => ({ path: `${copies}/${path}.js`, external: true }))
  return { external: [...NEVER_BUNDLED, ...LAZY], plugins: [{ name: 'copies', setup }] }
}

async function buildCli() {
  const options = { entryPoints: ['src/cli/main.ts'], ...withoutLazyPackages('./cjs'), ...MINIFIED }
  emit('dist/cli.cjs', await bundleCommonJs(options))
}

/** Gives the names that each entry point exports. */
async function buildForBundlers() {
  const { outputFiles, metafile } = await build({
    ...BUNDLE,
    format: 'esm',
    splitting: true,
    entryPoints: ENTRIES.map((entry) => `src/${entry}.ts`),
    external: [...NEVER_BUNDLED, ...LAZY, ...LAZY_ES_MODULES],
    outdir: 'dist/esm',
  })
  for (const { path, text } of outputFiles) emit(path, text)
  return new Map(ENTRIES.map((entry) => [entry, metafile.outputs[`dist/esm/${entry}.js`].exports]))
}

/**
 * All entry points share one file, in which each runs only the modules that it imports. Split into chunks, every
 * call from one chunk to another would go through a getter.
 */
async function buildForNode(exportedNames) {
  const loaders = [...ENTRIES, 'thread'].map(
    (entry) => `exports.${entry} = () => require('./src/${entry}.ts')`,
  )
  const stdin = { contents: loaders.join('\n'), resolveDir: '.' }
  emit('dist/cjs/library.js', await bundleCommonJs({ stdin, ...withoutLazyPackages('.') }))
  emit('dist/cjs/thread.js', "require('./library.js').thread()\n")
  const imports = { '#sortlite-thread': './thread.js', '#sortlite-thread-text': './thread-text.js' }
  emit('dist/cjs/package.json', `${JSON.stringify({ type: 'commonjs', imports }, null, 2)}\n`)
  for (const [entry, names] of exportedNames) {
    const lines = [
      `const entry = require('./library.js').${entry}()`,
      "Object.defineProperty(exports, '__esModule', { value: true })",
      ...names.map((name) => `exports.${name} = entry.${name}`),
    ]
    emit(`dist/cjs/${entry}.js`, `${lines.join('\n')}\n`)
    emit(`dist/${entry}.js`, `export { ${names.join(', ')} } from './cjs/${entry}.js'\n`)
  }
}

async function copyAsCommonJs(name) {
  emit(
    `dist/cjs/${name}.js`,
    await bundleCommonJs({ stdin: { contents: `export * from '${name}'`, resolveDir: '.' } }),
  )
}

/** A thread's program as a string, with every package in it, for an application that is itself one bundle. */
async function buildThreadText() {
  const text = await bundleCommonJs({ entryPoints: ['src/thread.ts'], external: NEVER_BUNDLED, ...MINIFIED })
  emit('dist/cjs/thread-text.js', `module.exports = ${JSON.stringify(text)}\n`)
}

/** The compiler writes a declaration for every source file. Only those that an entry point leads to are shipped. */
function buildTypes() {
  const all = mkdtempSync(join(tmpdir(), 'sortlite-types-'))
  try {
    const tsc = ['node_modules/typescript/bin/tsc', '-p', 'tsconfig.build.json', '--outDir', all]
    execFileSync(process.execPath, tsc, { stdio: 'inherit' })
    const reached = new Set(ENTRIES.map((entry) => `src/${entry}`))
    for (const name of reached) {
      const text = readFileSync(join(all, `${name}.d.ts`), 'utf8')
      emit(`dist/cjs/types/${name}.d.ts`, text)
      for (const [, path] of text.matchAll(/(?:from |import\()['"](\.[^'"]+)\.js['"]/g)) {
        reached.add(posix.join(posix.dirname(name), path))
      }
    }
  } finally {
    rmSync(all, { recursive: true, force: true })
  }
  for (const entry of ENTRIES) {
    emit(`dist/cjs/${entry}.d.ts`, `export * from './types/src/${entry}.js'\n`)
    emit(`dist/${entry}.d.ts`, `export * from './cjs/${entry}.js'\n`)
  }
}

/** A package's licence file or, if it has none, what its manifest says. */
function licenceOf(folder) {
  const file = readdirSync(folder).find((name) => /^(licen[cs]e|copying)/i.test(name))
  if (file) return readFileSync(join(folder, file), 'utf8').trim()
  const { license, author } = JSON.parse(readFileSync(join(folder, 'package.json'), 'utf8'))
  if (!license || !author) throw new Error(`${folder} names no licence or no author, so it cannot be bundled`)
  return `By ${author.name ?? author}, under the ${license} licence.`
}

function collectLicences() {
  const folders = bundledFiles.flatMap((file) => file.match(/^.*node_modules\/(@[^/]+\/)?[^/]+/)?.[0] ?? [])
  const notices = [...new Set(folders)]
    .sort()
    .map((folder) => `${basename(folder)}\n\n${licenceOf(folder)}\n`)
  // A word list in the source carries its own notice.
  for (const file of new Set(bundledFiles.filter((path) => /^src\/.*\.json$/.test(path)).sort()))
    notices.push(`${basename(file)}\n\n${JSON.parse(readFileSync(file, 'utf8')).credit.join('\n')}\n`)
  emit('dist/THIRD-PARTY-LICENSES.txt', notices.join(`\n${'-'.repeat(80)}\n\n`))
}

/** Removes what earlier builds left in `dist` with one of these endings. */
function removeStale(endings) {
  for (const name of readdirSync('dist', { recursive: true })) {
    const path = resolve('dist', name)
    if (endings.some((ending) => name.endsWith(ending)) && !written.has(path)) rmSync(path, { force: true })
  }
}

const withTypes = !process.argv.includes('--no-types')
await Promise.all([
  buildCli(),
  buildForBundlers().then(buildForNode),
  buildThreadText(),
  ...LAZY_ES_MODULES.map(copyAsCommonJs),
])
collectLicences()
if (withTypes) buildTypes()
removeStale(withTypes ? ['.js', '.d.ts'] : ['.js'])
