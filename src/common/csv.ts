/** One row of CSV or TSV, without its line end, quoted only where it must be. */
export function csvLine(cells: readonly string[], delimiter: string): string {
  // A blank line is no row.
  if (cells.length === 1 && cells[0] === '') return '""'
  const needsQuotes = (cell: string): boolean => cell.includes(delimiter) || /["\r\n]/.test(cell)
  return cells.map((cell) => (needsQuotes(cell) ? `"${cell.replaceAll('"', '""')}"` : cell)).join(delimiter)
}

const FORMULA = /^'*(\s*[=+\-@]|[\t\r])/
const NUMBER = /^[-+]?\d+(\.\d+)?(e[-+]?\d+)?$/i

/** A spreadsheet runs text that starts like a formula, unless an apostrophe comes first: `=1+1` is `'=1+1`. */
export function guardFormula(text: string): string {
  return FORMULA.test(text) && !NUMBER.test(text) ? `'${text}` : text
}

/** The inverse of `guardFormula`. Other apostrophes stay, as in `'tis`. */
export function unguardFormula(cell: string): string {
  return cell[0] === "'" && FORMULA.test(cell) ? cell.slice(1) : cell
}
