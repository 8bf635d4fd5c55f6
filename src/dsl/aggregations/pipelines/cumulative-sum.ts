import { readString } from '../../../common/read.js'
import { valueResult } from '../metrics/metric.js'
import { optionsOf } from '../options.js'
import { numberFormat } from '../values/format.js'
import { bucketValue, parseOnePath } from './bucket-values.js'
import type { PipelineParser } from './pipeline.js'

export const parseCumulativeSum: PipelineParser = (body, { name }) => {
  const option = optionsOf('cumulative_sum', body, ['buckets_path', 'format'])
  const path = parseOnePath(option, name)
  const numberOf = bucketValue(path, 'insert_zeros')
  const format = numberFormat(option('format', readString))
  return {
    kind: 'parent',
    needs: 'series',
    paths: [path],
    prepare: () => (buckets, add) => {
      let sum = 0
      for (const bucket of buckets) {
        sum += numberOf(bucket) ?? 0
        add(bucket, valueResult('simple_value', sum, format))
      }
      return buckets
    },
  }
}
