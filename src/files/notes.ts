/** Says which choice was made about a file. */
export type Note = (message: string) => void

/** More notes than this of one kind are given as one. */
const MAX_ALIKE = 3
/** How many more fields a grouped note names. */
const MAX_NAMED = 8

/** The choices that were made in reading files. Each is told once, and those of one kind together. */
export class Notes {
  readonly told: string[] = []
  private readonly seen = new Set<string>()
  private readonly waiting = new Map<string, { field: string; message: string }[]>()
  private readonly listener: Note | undefined

  constructor(listener?: Note) {
    this.listener = listener
  }

  readonly add: Note = (message) => {
    if (this.isNew(message)) this.tell(message)
  }

  /** A note that other fields may get too. It waits for `flush`, to be grouped with those of its `kind`. */
  addForField(kind: string, field: string, message: string): void {
    if (!this.isNew(message)) return
    const alike = this.waiting.get(kind) ?? []
    alike.push({ field, message })
    this.waiting.set(kind, alike)
  }

  flush(): void {
    for (const alike of this.waiting.values()) {
      const [first, ...others] = alike
      if (first && alike.length > MAX_ALIKE) this.tell(`${first.message}. Likewise ${fieldList(others)}`)
      else for (const { message } of alike) this.tell(message)
    }
    this.waiting.clear()
  }

  private isNew(message: string): boolean {
    return this.seen.size < this.seen.add(message).size
  }

  private tell(message: string): void {
    this.told.push(message)
    this.listener?.(message)
  }
}

function fieldList(notes: readonly { field: string }[]): string {
  const named = notes.slice(0, MAX_NAMED).map(({ field }) => `[${field}]`)
  return named.join(', ') + (notes.length > MAX_NAMED ? ` and ${notes.length - MAX_NAMED} more` : '')
}
