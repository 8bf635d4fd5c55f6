// A batch of documents that is made into rows outside any transaction, on the guess that nothing else will
// write to the index first. `IndexWriter.append` takes it only if the guess was right.
import type { IndexedObject } from '../../../schema/mapping/parsed-document.js'
import type { Definition, State } from '../definition.js'
import type { Cells } from './cell-list.js'
import { type NewRows, RowBuilder } from './new-rows.js'

/** The part of an index's state that new rows depend on. */
export type ExpectedState = Readonly<Pick<State, 'revision' | 'nextDoc' | 'nextSeqNo' | 'loader'>>

/** A batch is made and inserted in parts, whose values are garbage before the collector has to move them. */
const PART_DOCS = 256

/** Plain data, which can be sent to another thread. */
export interface RowBatch {
  readonly start: ExpectedState
  readonly end: ExpectedState
  readonly parts: readonly NewRows<Cells>[]
  /** Whether any document came with an id, and so may replace one. */
  readonly hasGivenIds: boolean
}

export function isAt(state: State, position: ExpectedState): boolean {
  const { revision, nextDoc, nextSeqNo, loader } = position
  return (
    state.revision === revision &&
    state.nextDoc === nextDoc &&
    state.nextSeqNo === nextSeqNo &&
    state.loader === loader
  )
}

export class RowBatchBuilder {
  private readonly start: ExpectedState
  private readonly parts: NewRows<Cells>[] = []
  private readonly builder: RowBuilder
  private readonly givenIds = new Set<string>()
  private nextDoc: number
  private nextSeqNo: number

  constructor(definition: Definition, start: ExpectedState) {
    this.start = start
    this.builder = new RowBuilder(definition.layout, start.loader === null)
    this.nextDoc = start.nextDoc
    this.nextSeqNo = start.nextSeqNo
  }

  /** Returns false for a document that would change the definition, or replace another of the batch. */
  add(id: string, isIdGiven: boolean, source: string, objects: readonly IndexedObject[]): boolean {
    const span = objects.length - 1
    const row = { doc: this.nextDoc + span, span, id: id.toWellFormed(), version: 1, seqNo: this.nextSeqNo }
    if (isIdGiven && this.givenIds.has(row.id)) return false
    if (!this.builder.add(row, objects, source)) return false
    if (isIdGiven) this.givenIds.add(row.id)
    this.nextDoc = row.doc + 1
    this.nextSeqNo++
    if ((this.nextSeqNo - this.start.nextSeqNo) % PART_DOCS === 0) this.parts.push(this.builder.take())
    return true
  }

  finish(): RowBatch {
    this.parts.push(this.builder.take())
    const { start, nextDoc, nextSeqNo, parts } = this
    return {
      start,
      end: { ...start, nextDoc, nextSeqNo },
      parts,
      hasGivenIds: this.givenIds.size > 0,
    }
  }
}
