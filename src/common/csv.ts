/** One row of CSV or TSV, without its line end, quoted only where it must be. */
export function csvLine(cells: readonly string[], delimiter: string): string {
  const needsQuotes = (cell: string): boolean => cell.includes(delimiter) || /["\r\n]/.test(cell)
  return cells.map((cell) => (needsQuotes(cell) ? `"${cell.replaceAll('"', '""')}"` : cell)).join(delimiter)
}
