import { bucketTest } from '../../scripts/aggregation-scripts.js'
import { parseScript } from '../../scripts/script.js'
import { optionsOf, required } from '../options.js'
import { bucketValue, parseGapPolicy, parseNamedPaths } from './bucket-values.js'
import type { PipelineParser } from './pipeline.js'

/** Keeps the buckets for which a script is true. Unlike `bucket_script`, it runs on gaps too, which are NaN. */
export const parseBucketSelector: PipelineParser = (body, context) => {
  const option = optionsOf('bucket_selector', body, ['buckets_path', 'script', 'gap_policy'])
  const paths = parseNamedPaths(option)
  const script = required(
    option('script', (json) => parseScript(json, context)),
    'script',
  )
  const policy = parseGapPolicy(option)
  const inputs = paths.map(([name, path]) => [name, bucketValue(path, policy)] as const)
  return {
    kind: 'parent',
    needs: 'buckets',
    paths: paths.map(([, path]) => path),
    prepare(scripts) {
      const keeps = bucketTest(script, scripts)
      return (buckets) =>
        buckets.filter((bucket) => keeps(inputs.map(([name, numberOf]) => [name, numberOf(bucket)])))
    },
  }
}
