import { bucketTest } from '../../scripts/aggregation-scripts.js'
import { optionsOf } from '../options.js'
import { parseScripted } from './bucket-values.js'
import type { PipelineParser } from './pipeline.js'

/** Keeps the buckets for which a script is true. Unlike `bucket_script`, it runs on gaps too, which are NaN. */
export const parseBucketSelector: PipelineParser = (body, context) => {
  const option = optionsOf('bucket_selector', body, ['buckets_path', 'script', 'gap_policy'])
  const { script, paths, variablesOf } = parseScripted(option, context)
  return {
    kind: 'parent',
    needs: 'buckets',
    paths,
    prepare(scripts) {
      const keeps = bucketTest(script, scripts)
      return (buckets) => buckets.filter((bucket) => keeps(variablesOf(bucket)))
    },
  }
}
