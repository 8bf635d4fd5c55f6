// The emoji sequences of Unicode's UTS #51, each of which is one token.

const MARKS = String.raw`(?:(?![\ufe0e\ufe0f\u200b])[\p{Grapheme_Extend}\p{Mc}\p{Cf}])`
// Newer versions of Unicode took symbols such as ★ out of this property, and Lucene still has them.
const PICTOGRAPH = String.raw`[\p{Extended_Pictographic}\u2388\u2605\u2607-\u2612\u2614-\u2685\u2690-\u2705\u2708-\u2712\u2763-\u2767\u{1f000}-\u{1f0ff}\u{1f249}-\u{1f3fa}\u{1f400}-\u{1f53d}\u{1f546}-\u{1f64f}\u{1f680}-\u{1f6ff}\u{1fa00}-\u{1faff}]`
const PICTURE = String.raw`(?:\p{Emoji_Modifier_Base}${MARKS}*\p{Emoji_Modifier}${MARKS}*|\p{Emoji_Modifier}${MARKS}*|${PICTOGRAPH}${MARKS}*\ufe0f?)`
const SEQUENCE = String.raw`\u200d*${PICTURE}(?:(?:\u200d+|(?<=\u200d))${PICTURE})*`
const KEYCAP = String.raw`[0-9#*]${MARKS}*\ufe0f?\u20e3${MARKS}*`
const FLAG = String.raw`(?:\p{Regional_Indicator}(?:${MARKS}|[\ufe0e\ufe0f])*){2}`
const LONGEST_EMOJI = 64
let emoji: RegExp | undefined

export function mayStartEmoji(text: string, at: number): boolean {
  const unit = text.charCodeAt(at)
  if (unit >= 0x200d) return unit <= 0x3299 || (unit >= 0xd83c && unit <= 0xd83f)
  return unit === 0xa9 || unit === 0xae || (unit <= 0x39 && text.charCodeAt(at + 1) >= 0x20e3)
}

/** The end of the emoji that starts at `start`; `start` if there is none. */
export function emojiEnd(text: string, start: number, limit: number): number {
  emoji ??= new RegExp(`^(?:${SEQUENCE}|${KEYCAP}|${FLAG})`, 'u')
  return start + (emoji.exec(text.slice(start, Math.min(limit, start + LONGEST_EMOJI)))?.[0].length ?? 0)
}
