// Every kind of aggregation, by its name in a request. `top_hits` is added by `src/search/aggregations`.
import type { AggregationParser } from './aggregation.js'
import { parseAutoDateHistogram } from './buckets/auto-date-histogram.js'
import { parseComposite } from './buckets/composite.js'
import { parseDateHistogram } from './buckets/date-histogram.js'
import { parseFilter } from './buckets/filter.js'
import { parseFilters } from './buckets/filters.js'
import { parseGeoDistance } from './buckets/geo-distance.js'
import { parseGeohashGrid } from './buckets/geohash-grid.js'
import { parseGeotileGrid } from './buckets/geotile-grid.js'
import { parseGlobal } from './buckets/global.js'
import { parseHistogram } from './buckets/histogram.js'
import { parseMissing } from './buckets/missing.js'
import { parseMultiTerms } from './buckets/multi-terms.js'
import { parseNested } from './buckets/nested.js'
import { parseDateRange, parseRange } from './buckets/range.js'
import { parseRareTerms } from './buckets/rare-terms.js'
import { parseReverseNested } from './buckets/reverse-nested.js'
import { parseTerms } from './buckets/terms.js'
import { parseCardinality } from './metrics/cardinality.js'
import { parseExtendedStats } from './metrics/extended-stats.js'
import { parseGeoBounds } from './metrics/geo-bounds.js'
import { parseGeoCentroid } from './metrics/geo-centroid.js'
import { parsePercentiles } from './metrics/percentiles.js'
import { parseStatistic, parseStats } from './metrics/stats.js'
import { parseValueCount } from './metrics/value-count.js'
import { parseWeightedAvg } from './metrics/weighted-avg.js'
import { parseBucketScript } from './pipelines/bucket-script.js'
import { parseBucketSelector } from './pipelines/bucket-selector.js'
import { parseBucketSort } from './pipelines/bucket-sort.js'
import { parseBucketStatistic, parseExtremeBucket, parseStatsBucket } from './pipelines/bucket-stats.js'
import { parseCumulativeSum } from './pipelines/cumulative-sum.js'
import { parseDerivative } from './pipelines/derivative.js'
import type { PipelineParser } from './pipelines/pipeline.js'

export const AGGREGATIONS: ReadonlyMap<string, AggregationParser> = new Map([
  ['auto_date_histogram', parseAutoDateHistogram],
  ['avg', parseStatistic('avg')],
  ['cardinality', parseCardinality],
  ['composite', parseComposite],
  ['date_histogram', parseDateHistogram],
  ['date_range', parseDateRange],
  ['extended_stats', parseExtendedStats],
  ['filter', parseFilter],
  ['filters', parseFilters],
  ['geo_bounds', parseGeoBounds],
  ['geo_centroid', parseGeoCentroid],
  ['geo_distance', parseGeoDistance],
  ['geohash_grid', parseGeohashGrid],
  ['geotile_grid', parseGeotileGrid],
  ['global', parseGlobal],
  ['histogram', parseHistogram],
  ['max', parseStatistic('max')],
  ['min', parseStatistic('min')],
  ['missing', parseMissing],
  ['multi_terms', parseMultiTerms],
  ['nested', parseNested],
  ['percentiles', parsePercentiles],
  ['range', parseRange],
  ['rare_terms', parseRareTerms],
  ['reverse_nested', parseReverseNested],
  ['stats', parseStats],
  ['sum', parseStatistic('sum')],
  ['terms', parseTerms],
  ['value_count', parseValueCount],
  ['weighted_avg', parseWeightedAvg],
])

export const PIPELINES: ReadonlyMap<string, PipelineParser> = new Map([
  ['avg_bucket', parseBucketStatistic('avg')],
  ['bucket_script', parseBucketScript],
  ['bucket_selector', parseBucketSelector],
  ['bucket_sort', parseBucketSort],
  ['cumulative_sum', parseCumulativeSum],
  ['derivative', parseDerivative],
  ['max_bucket', parseExtremeBucket('max')],
  ['min_bucket', parseExtremeBucket('min')],
  ['stats_bucket', parseStatsBucket],
  ['sum_bucket', parseBucketStatistic('sum')],
])

/** The kinds that Elasticsearch has and sortlite refuses by name. */
export const REFUSED: readonly string[] =
  `adjacency_matrix boxplot bucket_correlation bucket_count_ks_test cartesian_bounds cartesian_centroid
  categorize_text change_point children counted_terms cumulative_cardinality diversified_sampler
  extended_stats_bucket frequent_item_sets frequent_items geo_line geohex_grid inference ip_prefix ip_range
  matrix_stats median_absolute_deviation moving_fn moving_percentiles normalize parent percentile_ranks
  percentiles_bucket random_sampler rate sampler scripted_metric serial_diff significant_terms significant_text
  string_stats t_test time_series variable_width_histogram`.split(/\s+/)
