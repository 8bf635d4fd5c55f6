/** Where a name is used in several places, this has the meaning that mail headers and most programs give it. */
const ZONES_BY_OFFSET = {
  '-10:00': 'HST',
  '-09:00': 'AKST',
  '-08:00': 'PST AKDT',
  '-07:00': 'MST PDT',
  '-06:00': 'CST MDT',
  '-05:00': 'EST CDT',
  '-04:00': 'AST EDT',
  '-03:30': 'NST',
  '-03:00': 'ADT ART BRT',
  '-02:30': 'NDT',
  '+00:00': 'WET',
  '+01:00': 'BST CET MET MEZ WAT WEST',
  '+02:00': 'CAT CEST EET MEST MESZ SAST',
  '+03:00': 'EAT EEST IDT MSK',
  '+05:00': 'PKT',
  '+05:30': 'IST',
  '+07:00': 'ICT WIB',
  '+08:00': 'AWST HKT PHT SGT',
  '+09:00': 'JST KST',
  '+09:30': 'ACST',
  '+10:00': 'AEST',
  '+10:30': 'ACDT',
  '+11:00': 'AEDT',
  '+12:00': 'NZST',
  '+13:00': 'NZDT',
}

/** The offset from UTC of each abbreviation of a time zone, other than UTC's own. */
export const ZONE_OFFSETS: ReadonlyMap<string, string> = new Map(
  Object.entries(ZONES_BY_OFFSET).flatMap(([offset, names]) =>
    names.split(' ').map((name) => [name, offset]),
  ),
)
