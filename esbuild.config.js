// `npm run build`. With `--no-types` it leaves out the declarations, which only the package needs.
//
//   dist/engine.cjs       The library as Node runs it.
//   dist/front.cjs        The part of it that the caller of a worker needs, which is small and so loads at once.
//   dist/importer.cjs     The readers of files, which a search does not need.
//   dist/cli.cjs          The CLI. Each of these four is one file, because loading many would be most of a start.
//   dist/lazy             What those load only when it is used: stemmers, word lists, Parquet.
//   dist/thread*.cjs      The program of a thread, as a file and as a string (see `src/common/threads.ts`).
//   dist/cjs, dist/*.js   The entry points for `require` and for `import`. Both lead to the same code, so that
//                         `instanceof` holds between them. The declarations are there too.
//   dist/esm              The library for bundlers, which cannot turn a `require` into an `import`.
import { execFileSync } from 'node:child_process'
import { mkdirSync, mkdtempSync, readdirSync, readFileSync, renameSync, rmSync, writeFileSync } from 'node:fs'
import { tmpdir } from 'node:os'
import { basename, dirname, join, posix, relative, resolve, sep } from 'node:path'
import { fileURLToPath } from 'node:url'
import { build } from 'esbuild'

process.chdir(dirname(fileURLToPath(import.meta.url)))

/** The package's entry points, each a file in `src`. */
const ENTRIES = ['index', 'elasticsearch', 'files', 'worker']

/**
 * The modules of the front. It has its own copy of all that these import, so a module whose classes or state it
 * shares with the engine must be listed.
 */
const FRONT = ['worker', 'files', 'common/errors', 'api/worker/channel']
/** Small modules without state that the CLI needs for its flags. It copies them, and so starts without the importer. */
const COPIED_BY_CLI = ['files/options', 'files/problems', 'files/field-names']

/** The part of `dist` that holds a module, which is named by its path in `src`. */
function partOf(module) {
  if (FRONT.includes(module)) return 'front'
  if (module === 'thread') return 'thread'
  if (/^(cli|remote)\//.test(module)) return 'cli'
  return module.startsWith('files/') ? 'importer' : 'engine'
}

/**
 * Packages that only some programs need, and that are loaded from `node_modules` when they do. All others are
 * bundled: Kysely alone takes 160 ms to load from its own files.
 */
const LAZY = ['iconv-lite', 'read-excel-file', 'yauzl']
/** Such packages that only exist as ES modules. Node 20 cannot `require` them, so each gets a CommonJS copy. */
const LAZY_ES_MODULES = ['hyparquet', 'hyparquet-compressors']
/** The native module, and the text of a thread's program (see `src/common/threads.ts`). */
const NEVER_BUNDLED = ['better-sqlite3', '#sortlite-thread-text']
/** The build fails if the source imports another value from Kysely. */
const KYSELY_EXPORTS = 'DummyDriver, Kysely, SqliteAdapter, SqliteIntrospector, SqliteQueryCompiler, sql'

const BUNDLE = { platform: 'node', target: 'node20', bundle: true, write: false, metafile: true }
const COMMON_JS = {
  format: 'cjs',
  // `require` spares a start the ES module loader, and works under Jest.
  supported: { 'dynamic-import': false },
  // The source uses `import.meta` only where there is no `__filename`.
  logOverride: { 'empty-import-meta': 'silent' },
  // Reading and parsing the file is much of a start. Names stay, for the sake of stack traces.
  minifyWhitespace: true,
  minifySyntax: true,
  lineLimit: 200,
}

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

/**
 * Kysely as one module, with only what the source uses. Within a module that loads late, esbuild would keep and run
 * all its 200 files, other databases' dialects among them.
 */
const kyselyPlugin = {
  name: 'kysely',
  setup(plugin) {
    plugin.onLoad({ filter: /kysely.dist.esm.index\.js$/ }, async () => {
      const stdin = { contents: `export { ${KYSELY_EXPORTS} } from 'kysely'`, resolveDir: '.' }
      const { outputFiles } = await build({ ...BUNDLE, format: 'esm', stdin })
      return { contents: outputFiles[0].text }
    })
  },
}

async function bundleCommonJs({ plugins = [], ...options }) {
  const { outputFiles, metafile } = await build({
    ...BUNDLE,
    ...COMMON_JS,
    ...options,
    plugins: [kyselyPlugin, ...plugins],
  })
  bundledFiles.push(...Object.keys(metafile.inputs))
  return outputFiles[0].text
}

/** By path in `dist`, the source of each file of `dist/lazy`. */
const lazyFiles = new Map()

/** Moves out of a bundle the lazy ES modules, and whatever the source loads late with `require`. */
const lazyFilesPlugin = {
  name: 'lazy files',
  setup(plugin) {
    plugin.onResolve({ filter: new RegExp(`^(${LAZY_ES_MODULES.join('|')})$`) }, toLazyFile)
    plugin.onResolve({ filter: /^[^.]|\.json$/ }, (found) =>
      found.kind === 'require-call' && found.importer.startsWith(resolve('src'))
        ? toLazyFile(found)
        : undefined,
    )
  },
}

function toLazyFile({ path, resolveDir }) {
  const file = `lazy/${path.match(/[\w-]+/g).join('-')}.cjs`
  lazyFiles.set(file, { contents: `module.exports = require('${path}')`, resolveDir })
  return { path: `./${file}`, external: true }
}

/** The modules that entry points and other parts load from each part. They are added as those are built. */
const offered = { front: new Set(FRONT), importer: new Set(), engine: new Set() }

/** The names that a module exports, and an expression that loads it from its part, given the path to `dist`. */
async function linkTo(module) {
  const part = partOf(module)
  offered[part].add(module)
  const { metafile } = await build({
    ...BUNDLE,
    bundle: false,
    format: 'esm',
    entryPoints: [`src/${module}.ts`],
  })
  return {
    names: Object.values(metafile.outputs)[0].exports,
    load: (dist) => `require('${dist}/${part}.cjs')['${module}']`,
  }
}

/** Replaces each module that `isHere` turns down by a link to the part that has it. */
function linksPlugin(isHere) {
  const link = async ({ path }) => {
    const module = relative('src', path).replaceAll(sep, '/').replace(/\.ts$/, '')
    if (module.startsWith('..') || isHere(module)) return undefined
    const { names, load } = await linkTo(module)
    return { contents: `export const { ${names.join(', ')} } = ${load('.')}` }
  }
  return {
    name: 'links',
    setup(plugin) {
      plugin.onResolve({ filter: /^\.\/\w+\.cjs$/ }, ({ path }) => ({ path, external: true }))
      plugin.onLoad({ filter: /\.ts$/ }, link)
    },
  }
}

/** The modules of a part run when it loads. Wrapped so as to run later, they would be parsed twice. */
async function buildPart(part, { entry, copies = () => false } = {}) {
  const exports = [...(offered[part] ?? [])]
    .sort()
    .map((name) => `export * as '${name}' from './src/${name}.ts'`)
  const options = {
    ...(entry ? { entryPoints: [entry] } : { stdin: { contents: exports.join('\n'), resolveDir: '.' } }),
    external: [...NEVER_BUNDLED, ...LAZY],
    plugins: [lazyFilesPlugin, linksPlugin((module) => partOf(module) === part || copies(module))],
  }
  emit(`dist/${part}.cjs`, await bundleCommonJs(options))
}

/** A part is built after all that link to it. */
async function buildParts() {
  await Promise.all([
    ...ENTRIES.map(buildEntry),
    buildPart('cli', { entry: 'src/cli/main.ts', copies: (module) => COPIED_BY_CLI.includes(module) }),
    buildPart('thread', { entry: 'src/thread.ts' }),
    buildPart('front', { copies: (module) => partOf(module) === 'engine' }),
  ])
  await buildPart('importer')
  await buildPart('engine')
}

async function buildEntry(entry) {
  const { names, load } = await linkTo(entry)
  const lines = [
    `const entry = ${load('..')}`,
    "Object.defineProperty(exports, '__esModule', { value: true })",
    ...names.map((name) => `exports.${name} = entry.${name}`),
  ]
  emit(`dist/cjs/${entry}.js`, `${lines.join('\n')}\n`)
  emit(`dist/${entry}.js`, `export { ${names.join(', ')} } from './cjs/${entry}.js'\n`)
}

async function buildForBundlers() {
  const { outputFiles } = await build({
    ...BUNDLE,
    format: 'esm',
    splitting: true,
    entryPoints: ENTRIES.map((entry) => `src/${entry}.ts`),
    external: [...NEVER_BUNDLED, ...LAZY, ...LAZY_ES_MODULES],
    outdir: 'dist/esm',
  })
  for (const { path, text } of outputFiles) emit(path, text)
}

/** A thread's program as a string, with every package in it, for an application that is itself one bundle. */
async function buildThreadText() {
  const text = await bundleCommonJs({
    entryPoints: ['src/thread.ts'],
    external: NEVER_BUNDLED,
  })
  emit('dist/thread-text.cjs', `module.exports = ${JSON.stringify(text)}\n`)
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
await Promise.all([buildParts(), buildThreadText(), buildForBundlers()])
await Promise.all(
  [...lazyFiles].map(async ([file, stdin]) => emit(`dist/${file}`, await bundleCommonJs({ stdin }))),
)
emit('dist/cjs/package.json', '{ "type": "commonjs" }\n')
collectLicences()
if (withTypes) buildTypes()
removeStale(withTypes ? ['.js', '.cjs', '.d.ts'] : ['.js', '.cjs'])
