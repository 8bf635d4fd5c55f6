import java.io.IOException;
import java.nio.file.Path;
import java.time.Instant;
import java.util.*;
import org.apache.lucene.document.*;
import org.apache.lucene.index.*;
import org.apache.lucene.search.*;
import org.apache.lucene.search.BooleanClause.Occur;
import org.apache.lucene.search.join.*;
import org.apache.lucene.store.FSDirectory;
import org.apache.lucene.util.Version;

/** Driver FOLDER: answers each line `ID MS` with the time and the hits of that sort of sorts.js, as JSON. */
public class Driver {
  static final Query ROOTS = term("level", "root");

  // These keep their bit sets from search to search, as Elasticsearch keeps the parents'.
  static final BitSetProducer PARENTS = new QueryBitSetProducer(ROOTS);
  static final BitSetProducer BLUE = new QueryBitSetProducer(term("offers.color", "blue"));

  record Request(Query query, Sort sort, FieldDoc after, int size) {
    Request(Query query, SortField... keys) {
      this(query, keys.length == 0 ? null : new Sort(keys), null, 10);
    }
  }

  static Request request(String id) {
    SortField population = number("population", true);
    return switch (id) {
      case "long", "alias" -> new Request(ROOTS, population);
      case "large" -> new Request(ROOTS, new Sort(population), null, 10_000);
      case "after" -> {
        Object[] date = {Instant.parse("2020-01-01T00:00:00Z").toEpochMilli()};
        yield new Request(ROOTS, new Sort(number("updated", false)), new FieldDoc(Integer.MAX_VALUE, Float.NaN, date), 10);
      }
      case "keyword" -> new Request(ROOTS, keyword("name"));
      case "two" -> new Request(ROOTS, keyword("country"), population);
      case "missing" -> {
        var rating = new SortField("rating", SortField.Type.DOUBLE);
        rating.setCanUsePoints();
        yield new Request(ROOTS, missing(rating, Double.NEGATIVE_INFINITY));
      }
      case "max" -> new Request(ROOTS, new SortedNumericSortField("prices", SortField.Type.LONG, false, SortedNumericSelector.Type.MAX));
      case "nested" -> new Request(ROOTS,
          missing(new ToParentBlockJoinSortField("offers.price", SortField.Type.LONG, false, PARENTS, BLUE), Long.MAX_VALUE));
      case "geo" -> nearest(48.8566, 2.3522);
      case "ocean" -> nearest(-40, -130);
      case "pole" -> nearest(-90, 0);
      case "date-line" -> nearest(-17, 180);
      case "term" -> new Request(term("country", "DE"), population);
      case "term-date" -> new Request(term("country", "DE"), number("updated", true));
      case "rare" -> new Request(term("country", "IS"), population);
      case "far" -> new Request(LongPoint.newRangeQuery("population", Long.MIN_VALUE, 499), population);
      case "far-other" -> new Request(term("country", "MX"), nearest(48.8566, 2.3522).sort.getSort());
      case "script" -> new Request(ROOTS, new Script().getSortField(true));
      case "four" -> new Request(ROOTS, number("tier", true));
      case "tie" -> new Request(ROOTS, number("tier", false), population);
      case "sparse" -> new Request(ROOTS, number("depth", true));
      case "match" -> new Request(term("name.text", "san"));
      case "match-two" -> new Request(new BooleanQuery.Builder()
          .add(term("name.text", "san"), Occur.SHOULD).add(term("name.text", "pedro"), Occur.SHOULD).build());
      case "match-field" -> new Request(term("name.text", "san"), population);
      default -> throw new IllegalArgumentException(id);
    };
  }

  public static void main(String[] args) throws Exception {
    var parts = new IndexReader[10];
    for (int at = 0; at < parts.length; at++) parts[at] = open(args[0] + "-" + at);
    IndexReader whole = open(args[0]), alias = new MultiReader(parts);

    for (var input = new Scanner(System.in); input.hasNext(); ) {
      String id = input.next();
      if (id.equals("version")) {
        System.out.printf("\"%s on Java %d\"%n", Version.LATEST, Runtime.version().feature());
        continue;
      }
      var searcher = new IndexSearcher(id.equals("alias") ? alias : whole);
      searcher.setQueryCache(null);
      Request request = request(id);
      var times = new ArrayList<Double>();
      List<String> hits = null;
      for (long millis = input.nextLong(), end = System.nanoTime() + millis * 1_000_000; System.nanoTime() < end; ) {
        long start = System.nanoTime();
        hits = search(searcher, request);
        times.add((System.nanoTime() - start) / 1e6);
      }
      Collections.sort(times);
      System.out.printf(Locale.ROOT, "{\"ms\":%f,\"hits\":%s}%n", times.get(times.size() / 2), hits);
    }
  }

  /** Counts no more hits than it returns, and reads each one's id and source. */
  static List<String> search(IndexSearcher searcher, Request request) throws IOException {
    FieldDoc after = request.after == null ? null
        : new FieldDoc(searcher.getIndexReader().maxDoc() - 1, Float.NaN, request.after.fields);
    TopDocsCollector<?> collector = request.sort == null
        ? TopScoreDocCollector.create(request.size, 1)
        : TopFieldCollector.create(request.sort.rewrite(searcher), request.size, after, 1);
    searcher.search(request.query, collector);
    var ids = new ArrayList<String>();
    for (ScoreDoc hit : collector.topDocs().scoreDocs) ids.add(searcher.doc(hit.doc).get("_id"));
    return ids;
  }

  static IndexReader open(String folder) throws IOException {
    return DirectoryReader.open(FSDirectory.open(Path.of(folder)));
  }

  static Query term(String field, String value) {
    return new TermQuery(new Term(field, value));
  }

  static Request nearest(double lat, double lon) {
    return new Request(ROOTS, LatLonDocValuesField.newDistanceSort("location", lat, lon));
  }

  static SortField keyword(String field) {
    return missing(new SortField(field, SortField.Type.STRING), SortField.STRING_LAST);
  }

  /** With skipping through the points index. */
  static SortField number(String field, boolean descending) {
    var key = new SortField(field, SortField.Type.LONG, descending);
    key.setCanUsePoints();
    return missing(key, descending ? Long.MIN_VALUE : Long.MAX_VALUE);
  }

  static SortField missing(SortField key, Object value) {
    key.setMissingValue(value);
    return key;
  }

  /** The script as plain Java, which is the best that Painless could compile to. */
  static class Script extends DoubleValuesSource {
    public DoubleValues getValues(LeafReaderContext leaf, DoubleValues scores) throws IOException {
      NumericDocValues population = DocValues.getNumeric(leaf.reader(), "population"), rating = DocValues.getNumeric(leaf.reader(), "rating");
      return new DoubleValues() {
        double value;

        public boolean advanceExact(int doc) throws IOException {
          population.advanceExact(doc);
          value = Math.log(population.longValue() + 1) * 1.5;
          if (rating.advanceExact(doc)) value += Double.longBitsToDouble(rating.longValue());
          return true;
        }

        public double doubleValue() { return value; }
      };
    }

    public boolean needsScores() { return false; }
    public boolean isCacheable(LeafReaderContext leaf) { return false; }
    public DoubleValuesSource rewrite(IndexSearcher searcher) { return this; }
    public int hashCode() { return 0; }
    public boolean equals(Object other) { return other == this; }
    public String toString() { return "script"; }
  }
}
