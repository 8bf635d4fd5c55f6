import { readString } from '../../../common/read.js'
import { bucketScript } from '../../scripts/aggregation-scripts.js'
import { parseScript } from '../../scripts/script.js'
import { valueResult } from '../metrics/metric.js'
import { optionsOf, required } from '../options.js'
import { numberFormat } from '../values/format.js'
import { bucketValue, parseGapPolicy, parseNamedPaths } from './bucket-values.js'
import type { PipelineParser } from './pipeline.js'

export const parseBucketScript: PipelineParser = (body, context) => {
  const option = optionsOf('bucket_script', body, ['buckets_path', 'script', 'gap_policy', 'format'])
  const paths = parseNamedPaths(option)
  const script = required(
    option('script', (json) => parseScript(json, context)),
    'script',
  )
  const policy = parseGapPolicy(option)
  const format = numberFormat(option('format', readString))
  const inputs = paths.map(([name, path]) => [name, bucketValue(path, policy)] as const)
  return {
    kind: 'parent',
    needs: 'buckets',
    paths: paths.map(([, path]) => path),
    prepare(scripts) {
      const run = bucketScript(script, scripts)
      return (buckets, add) => {
        for (const bucket of buckets) {
          const variables = inputs.map(([name, numberOf]) => [name, numberOf(bucket)] as const)
          const hasGap = variables.some(([, value]) => value === undefined || Number.isNaN(value))
          const value = hasGap && policy !== 'insert_zeros' ? undefined : run(variables)
          if (value !== undefined) add(bucket, valueResult('simple_value', value, format))
        }
        return buckets
      }
    },
  }
}
