// Needs a JDK and Debian's liblucene8-java and libjackson2-core-java.
import { existsSync, readdirSync } from 'node:fs'
import { join } from 'node:path'
import { fileURLToPath } from 'node:url'
import { converse, megabytesIn, runProcess } from './timing.js'

const JARS = '/usr/share/java'
const WANTED = /^(lucene-(core|join)-8[\d.]*|jackson-core)\.jar$/
const jars = existsSync(JARS) ? readdirSync(JARS).filter((name) => WANTED.test(name)) : []

export const available = jars.length === 3

const classesIn = (folder) => join(folder, 'classes')
const classPath = (folder) => ['-cp', [classesIn(folder), ...jars.map((jar) => join(JARS, jar))].join(':')]

function compile(folder, name) {
  return runProcess('javac', [
    ...classPath(folder),
    '-d',
    classesIn(folder),
    fileURLToPath(new URL(name, import.meta.url)),
  ])
}

export async function load({ folder, file, parts }) {
  await compile(folder, 'Indexer.java')
  const index = (...args) => runProcess('java', [...classPath(folder), 'Indexer', ...args])
  const { ms } = await index(file, join(folder, 'lucene'))
  await index(...parts.flatMap((part, at) => [part, join(folder, `lucene-${at}`)]))
  return { ms, disk: megabytesIn(join(folder, 'lucene')) }
}

export async function searcher({ folder }) {
  await compile(folder, 'Driver.java')
  const { ask, close } = converse('java', [...classPath(folder), 'Driver', join(folder, 'lucene')])
  return {
    version: await ask('version'),
    measure: ({ id, peer }, ms) => (peer ? undefined : ask(id, ms)),
    close,
  }
}
