// The expected terms in the tables are those that Lucene gives.
import { describe, expect, it } from 'vitest'
import { ANALYZERS } from '../../../src/schema/analysis/analyzers/analyzer-types.js'
import { createAnalysis } from '../../../src/schema/analysis/registry.js'
import { filtered, termsOf } from './support.js'

const analyze = (definition, text: string): string =>
  termsOf(createAnalysis({ analyzer: { a: definition } }).analyzer('a'), text).join(' ')

describe('built-in analyzers', () => {
  it.each([
    ['english', "The dog's owners were generously running", 'dog owner were gener run'],
    ['french', "L'avion des chevaux chanteuses", 'avion cheval chant'],
    ['german', 'Die schönen Häuser der Straße', 'schon haus strass'],
    ['spanish', 'Las luces de los niños ingleses', 'luz niñ ingles'],
    ['portuguese', 'Os corações das meninas felizes', 'coraca menin feliz'],
    ['italian', "Dell'amore delle ragazze bianche", 'amore ragazz bianc'],
    ['dutch', 'De lichamelijke kinderen en een kind', 'licham kinder kinder'],
    ['danish', 'Undersøgelsen af husene', 'undersøg hus'],
    ['norwegian', 'Havnedistriktene og bilene', 'havnedistrikt bil'],
    ['swedish', 'Klokheten och flickorna', 'klok flick'],
    ['finnish', 'Edeltäjiinsä ja taloissa', 'edeltäj talo'],
    ['russian', 'Вместе с красивыми книгами', 'вмест красив книг'],
    ['cjk', '東京都 の Ｔｅｓｔ 한국어', '東京 京都 の test 한국 국어'],
    ['czech', 'Pánové a hradech', 'pán hrad'],
    ['hungarian', 'A babaházakban', 'babaház'],
    ['romanian', 'Absenţa copiilor', 'absenţ cop'],
    ['turkish', "İstanbul'da ağaçları", 'istanbul ağaç'],
    ['irish', "b'fhearr nAthair siopadóireacht", 'fearr athair siopadóir'],
    ['arabic', 'الكتاب والمعلمون', 'كتاب معلم'],
    ['armenian', 'արծիվներ', 'արծ'],
    ['lithuanian', 'vaikų namuose', 'vaik nam'],
  ])('%s', (type, text, expected) => {
    expect(analyze({ type }, text)).toBe(expected)
  })

  it('takes other stop words, and words not to stem', () => {
    expect(
      analyze(
        { type: 'english', stopwords: ['foxes'], stem_exclusion: ['jumping'] },
        'the foxes jumping runs',
      ),
    ).toBe('the jumping run')
  })

  it("has Lucene 9's stop words and stems where they differ from those of Lucene 8", () => {
    expect(analyze({ type: 'french' }, 'un été')).toBe('été')
    expect(analyze({ type: 'russian' }, 'актёр')).toBe('актер')
    expect(analyze({ type: 'finnish' }, '1000')).toBe('1000')
  })

  it('builds every one, or names it as unsupported', () => {
    const analysis = createAnalysis({})
    for (const name of Object.keys(ANALYZERS.types))
      expect(analysis.analyzer(name)?.analyze('xyz'), name).toHaveLength(1)
    for (const name of ANALYZERS.unsupported)
      expect(analysis.analyzer(name)?.unsupported).toBe(`the [${name}] analyzer`)
  })
})

describe('stemmers and normalizations', () => {
  it.each([
    [
      'english',
      'caresses ponies agreed hopping relational archaeology',
      'caress poni agre hop relat archaeolog',
    ],
    ['porter2', 'generously dying skies', 'generous die sky'],
    [
      'light_english',
      'calories aided bigger italians happily microcoding amplification',
      'calorie aid big italy happily microcode amplify',
    ],
    ['minimal_english', 'queries phrases corpus toes', 'query phrase corpus toes'],
    ['possessive_english', "dog's dogs'", "dog dogs'"],
    ['french', 'continuellement maisons', 'continuel maison'],
    ['light_french', 'investissement chevaux directrice personnelle', 'investi cheval direct person'],
    ['minimal_french', 'chevaux baronnes', 'cheval baron'],
    ['german2', 'haeuser quelle', 'haus quell'],
    ['light_german', 'häusern kleinsten', 'haus klein'],
    ['minimal_german', 'sängerinnen häuser', 'sangerin haus'],
    ['light_swedish', 'flickornas klokheten', 'flick klok'],
    ['light_norwegian', 'hemmeligheter fineste', 'hemmelig fin'],
    ['light_nynorsk', 'kjærleiken finaste', 'kjær fin'],
    ['minimal_norwegian', 'bilene gutens', 'bil gut'],
    ['minimal_nynorsk', 'gutane bilar', 'gut bil'],
    ['light_finnish', 'taloissakin kirkkoja', 'talo kirko'],
    ['light_russian', 'красивыми осенний', 'красив осен'],
  ])('the %s stemmer', (language, text, expected) => {
    expect(termsOf(filtered({ type: 'stemmer', language }), text).join(' ')).toBe(expected)
  })

  it.each([
    ['german_normalization', 'Schaltflaechen weißbier dauer', 'Schaltflachen weissbier dauer'],
    ['scandinavian_normalization', 'blaabaer räksmörgås', 'blåbær ræksmørgås'],
    ['scandinavian_folding', 'blaabaer räksmörgås', 'blabar raksmorgas'],
    ['arabic_normalization', 'أَحمد فاطمة', 'احمد فاطمه'],
    ['persian_normalization', 'های کتاب', 'هاي كتاب'],
    ['hindi_normalization', 'अँगरेज़ी हिन्दी', 'अंगरेजि हिंदि'],
    ['indic_normalization', 'अाैर', 'और'],
    ['bengali_normalization', 'স্বামী ব্যাংক দুঃখ', 'সামি বেংক দুখখ'],
  ])('%s', (filter, text, expected) => {
    expect(termsOf(filtered(filter), text).join(' ')).toBe(expected)
  })
})
