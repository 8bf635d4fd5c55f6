import java.io.IOException;
import java.util.Map;
import org.apache.lucene.geo.GeoEncodingUtils;
import org.apache.lucene.index.*;
import org.apache.lucene.search.*;
import org.apache.lucene.util.SloppyMath;

/** The scripts and score functions of `sorts.js` as plain Java, which is the best that Painless could compile to. */
class Programs {
  static final Map<String, Double> WEIGHTS = Map.of("DE", 3.0, "FR", 2.5, "US", 1.5, "BR", 2.0);
  static final long NOW = 1_735_689_600_000L;

  interface Program {
    double run(int doc) throws IOException;
  }

  interface Binder {
    Program bind(LeafReader leaf) throws IOException;
  }

  static DoubleValuesSource named(String name) {
    return source(leaf -> {
      NumericDocValues population = DocValues.getNumeric(leaf, "population"), rating = DocValues.getNumeric(leaf, "rating"),
          updated = DocValues.getNumeric(leaf, "updated");
      SortedDocValues country = DocValues.getSorted(leaf, "country");
      PostingsEnum german = leaf.postings(new Term("country", "DE"), PostingsEnum.NONE);
      return switch (name) {
        case "script" -> doc -> {
          double boost = Math.log(whole(population, doc) + 1) * 1.5;
          return rating.advanceExact(doc) ? boost + Double.longBitsToDouble(rating.longValue()) : boost;
        };
        case "script-map" -> doc -> WEIGHTS.getOrDefault(text(country, doc), 1.0) * whole(population, doc);
        case "script-if" -> doc -> {
          long people = whole(population, doc);
          return text(country, doc).equals("DE") && people > 10_000 ? people * 10 : people;
        };
        case "script-date" -> doc -> whole(population, doc) / (1 + (NOW - whole(updated, doc)) / 86_400_000.0);
        case "functions" -> doc -> {
          boolean isGerman = german != null && (german.docID() >= doc ? german.docID() : german.advance(doc)) == doc;
          return (isGerman ? 2 : 1) * Math.log10(whole(population, doc) + 1.0);
        };
        case "decay" -> doc -> Math.exp(Math.log(0.5) * Math.abs(whole(population, doc) - 50_000.5) / 100_000);
        case "random" -> {
          int salt = hash("7", hash("places", 0));
          yield doc -> (hash(Long.toString(whole(population, doc)), salt) >>> 8) / (double) (1 << 24);
        }
        default -> throw new IllegalArgumentException(name);
      };
    });
  }

  static DoubleValuesSource distance(double lat, double lon) {
    return source(leaf -> {
      SortedNumericDocValues location = DocValues.getSortedNumeric(leaf, "location");
      return doc -> {
        location.advanceExact(doc);
        long point = location.nextValue();
        return SloppyMath.haversinMeters(lat, lon, GeoEncodingUtils.decodeLatitude((int) (point >> 32)), GeoEncodingUtils.decodeLongitude((int) point));
      };
    });
  }

  static long whole(NumericDocValues values, int doc) throws IOException {
    values.advanceExact(doc);
    return values.longValue();
  }

  /** A script sees a keyword as a string. */
  static String text(SortedDocValues values, int doc) throws IOException {
    values.advanceExact(doc);
    return values.lookupOrd(values.ordValue()).utf8ToString();
  }

  /** sortlite's hash for `random_score`, so that the hits can be compared. */
  static int hash(String text, int salt) {
    int state = salt ^ 0x811c9dc5;
    for (int at = 0; at < text.length(); at++) state = (state ^ text.charAt(at)) * 0x01000193;
    state = (state ^ (state >>> 16)) * 0x85ebca6b;
    state = (state ^ (state >>> 13)) * 0xc2b2ae35;
    return state ^ (state >>> 16);
  }

  static DoubleValuesSource source(Binder binder) {
    return new DoubleValuesSource() {
      public DoubleValues getValues(LeafReaderContext leaf, DoubleValues scores) throws IOException {
        Program program = binder.bind(leaf.reader());
        return new DoubleValues() {
          int known = -1;
          double value;

          public boolean advanceExact(int doc) throws IOException {
            if (doc != known) value = program.run(doc);
            known = doc;
            return true;
          }

          public double doubleValue() { return value; }
        };
      }

      public boolean needsScores() { return false; }
      public boolean isCacheable(LeafReaderContext leaf) { return false; }
      public DoubleValuesSource rewrite(IndexSearcher searcher) { return this; }
      public int hashCode() { return System.identityHashCode(this); }
      public boolean equals(Object other) { return other == this; }
      public String toString() { return "program"; }
    };
  }
}
