/** The program of `src/thread.ts` as text. The build writes this module. */
declare module '#sortlite-thread-text' {
  const text: string
  export default text
}
