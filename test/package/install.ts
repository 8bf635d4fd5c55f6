// Installs the package as a user does, in a folder outside the checkout.
import { cpSync, mkdirSync, readdirSync, readFileSync, symlinkSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { pathToFileURL } from 'node:url'
import { CHECKOUT, output } from '../support/programs.js'

const BUILD_TOOLS = /^(esbuild|typescript|@types\/.+)$/

/** A copy of the working tree as a git repository. It borrows the checkout's tools and has no `dist`. */
export async function copySources(folder: string): Promise<void> {
  const left = ['.git', 'dist', 'node_modules', 'sortlite-data', 'test']
  for (const name of readdirSync(CHECKOUT).filter((entry) => !left.includes(entry))) {
    cpSync(join(CHECKOUT, name), join(folder, name), { recursive: true })
  }
  // Installing from git installs the development tools too, so those that only tests use are left out.
  const manifest = JSON.parse(readFileSync(join(folder, 'package.json'), 'utf8'))
  const tools = Object.entries(manifest.devDependencies).filter(([name]) => BUILD_TOOLS.test(name))
  manifest.devDependencies = Object.fromEntries(tools)
  writeFileSync(join(folder, 'package.json'), JSON.stringify(manifest))

  const git = (...args: string[]): Promise<string> =>
    output('git', ['-c', 'user.name=test', '-c', 'user.email=test@example.com', ...args], { cwd: folder })
  await git('init')
  await git('add', '.')
  await git('commit', '--no-gpg-sign', '--no-verify', '--message', 'Copy')
  symlinkSync(join(CHECKOUT, 'node_modules'), join(folder, 'node_modules'))
}

/** Runs `npm pack`, and gives the archive's path. */
export async function pack(sources: string): Promise<string> {
  await output('npm', ['pack'], { cwd: sources })
  return join(sources, readdirSync(sources).find((name) => name.endsWith('.tgz')) ?? '')
}

export const gitUrl = (sources: string): string => `git+${pathToFileURL(sources)}`

/** Makes `app` a project that depends on sortlite, installed from `spec`. */
export async function install(app: string, spec: string): Promise<void> {
  mkdirSync(app)
  writeFileSync(join(app, 'package.json'), '{ "private": true }')
  // npm keeps what it finds in place and needs, so the compiled better-sqlite3 is reused.
  const lock = JSON.parse(readFileSync(join(CHECKOUT, 'package-lock.json'), 'utf8'))
  for (const [path, { dev, devOptional }] of Object.entries<Record<string, unknown>>(lock.packages)) {
    if (path && !dev && !devOptional) cpSync(join(CHECKOUT, path), join(app, path), { recursive: true })
  }
  // To prepare a git dependency npm installs its dependencies once more, and would compile it there.
  const shell = join(app, 'shell')
  writeFileSync(shell, '#!/bin/sh\n[ "$npm_package_name" = better-sqlite3 ] || exec sh "$@"\n', {
    mode: 0o755,
  })
  const env = { npm_config_script_shell: shell, npm_config_prefer_offline: 'true' }
  await output('npm', ['install', '--no-audit', '--no-fund', spec], { cwd: app, env })
}
