import { readString } from '../../../common/read.js'
import { bucketScript } from '../../scripts/aggregation-scripts.js'
import { valueResult } from '../metrics/metric.js'
import { optionsOf } from '../options.js'
import { numberFormat } from '../values/format.js'
import { parseScripted } from './bucket-values.js'
import type { PipelineParser } from './pipeline.js'

export const parseBucketScript: PipelineParser = (body, context) => {
  const option = optionsOf('bucket_script', body, ['buckets_path', 'script', 'gap_policy', 'format'])
  const { script, policy, paths, variablesOf } = parseScripted(option, context)
  const format = numberFormat(option('format', readString))
  return {
    kind: 'parent',
    needs: 'buckets',
    paths,
    prepare(scripts) {
      const run = bucketScript(script, scripts)
      return (buckets, add) => {
        for (const bucket of buckets) {
          const variables = variablesOf(bucket)
          const hasGap = variables.some(([, value]) => value === undefined || Number.isNaN(value))
          const value = hasGap && policy !== 'insert_zeros' ? undefined : run(variables)
          if (value !== undefined) add(bucket, valueResult('simple_value', value, format))
        }
        return buckets
      }
    },
  }
}
