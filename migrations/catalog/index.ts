import { initial } from './001-initial.js'

/** In order: a file's `user_version` counts those that it has had. A released one never changes. */
export const CATALOG_MIGRATIONS = [initial]
