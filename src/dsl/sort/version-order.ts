import { compareText } from '../../common/values.js'

const PARTS = /^([\d.]+)(?:-([\dA-Za-z.-]+))?(?:\+([\dA-Za-z.-]+))?$/
const DIGITS = /^\d+$/

// Markers below every character of a version: a number comes before a word, a pre-release before its release.
const NUMBER = '\x01'
const PRE_RELEASE = '\x02'
const RELEASE = '\x03'

/** Semantic-version order, with any number of groups: `1.9`, `1.10-rc.2`, `1.10-rc.11`, `1.10`, `(invalid)`. */
export function compareVersions(a: string, b: string): number {
  return compareText(sortable(a), sortable(b))
}

/** Text whose byte order is the order of the versions. */
function sortable(version: string): string {
  const [main, preRelease, build] =
    PARTS.exec(version)
      ?.slice(1)
      .map((part) => part?.split('.')) ?? []
  const valid = main?.every(isIdentifier) && (preRelease?.every(isIdentifier) ?? true) && !build?.includes('')
  if (!main || !valid) return RELEASE + version
  const stage = preRelease ? PRE_RELEASE + sortableGroups(preRelease) : RELEASE
  return sortableGroups(main) + stage + (build ? `+${build.join('.')}` : '')
}

function isIdentifier(group: string): boolean {
  return group !== '' && !/^0\d+$/.test(group)
}

/** A number is led by its length, so that 9 comes before 10. */
function sortableGroups(groups: readonly string[]): string {
  return groups
    .map((group) => (DIGITS.test(group) ? NUMBER + String.fromCharCode(group.length) + group : group))
    .join('.')
}
