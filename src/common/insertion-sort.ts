/** Beyond this many items that may be out of place, the built-in sort is quicker. */
const MAX_INSERTED = 16

/** A stable sort of a list whose first `sorted` items are in order. The built-in one is slow to start. */
export function insertionSort<T>(items: T[], compare: (a: T, b: T) => number, sorted = 1): void {
  if (items.length - sorted > MAX_INSERTED || sorted > 2 * MAX_INSERTED) {
    items.sort(compare)
    return
  }
  for (let at = sorted; at < items.length; at++) {
    const item = items[at] as T
    let place = at
    for (; place > 0 && compare(items[place - 1] as T, item) > 0; place--)
      items[place] = items[place - 1] as T
    items[place] = item
  }
}
