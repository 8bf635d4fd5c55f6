/** Looks for the end of one value through as many pieces of text as it takes. */
export class ValueEnd {
  private depth = 0
  private inString = false
  private isEscaped = false

  get isOpen(): boolean {
    return this.depth > 0 || this.inString
  }

  find(text: string, from: number): number | undefined {
    for (let at = from; at < text.length; at++) {
      const character = text.charAt(at)
      if (this.isEscaped) this.isEscaped = false
      else if (character === '"') {
        this.inString = !this.inString
        if (!this.isOpen) return at + 1
      } else if (this.inString) this.isEscaped = character === '\\'
      else if (character === '{' || character === '[') this.depth++
      else if (this.depth === 0 && ',]}\n'.includes(character)) return at
      else if ((character === '}' || character === ']') && --this.depth === 0) return at + 1
    }
    return undefined
  }
}
