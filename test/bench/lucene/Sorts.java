import org.apache.lucene.document.LatLonDocValuesField;
import org.apache.lucene.search.*;
import org.apache.lucene.search.join.*;

/** The benchmark's sorts as Elasticsearch would hand them to Lucene. */
class Sorts {
  // These keep their bit sets from search to search, as Elasticsearch keeps the parents'.
  static final BitSetProducer PARENTS = new QueryBitSetProducer(Queries.ROOTS);
  static final BitSetProducer BLUE = new QueryBitSetProducer(Queries.term("offers.color", "blue"));

  static Sort parse(Json keys, String program) {
    return new Sort(keys.items().stream().map(key -> key(key, program)).toArray(SortField[]::new));
  }

  static SortField key(Json key, String program) {
    String field = key.members().isEmpty() ? key.text() : key.firstName();
    Json options = key.members().isEmpty() ? new Json("asc") : key.first();
    boolean descending = (options.has("order") ? options.get("order") : options).text().equals("desc");
    boolean missingIsHighest = options.has("missing") == descending;
    return switch (field) {
      case "_score" -> SortField.FIELD_SCORE;
      case "_script" -> Programs.named(program).getSortField(descending);
      case "_geo_distance" -> distance(options.get("location"), descending);
      case "name", "country" ->
          missing(new SortField(field, SortField.Type.STRING, descending), missingIsHighest ? SortField.STRING_LAST : SortField.STRING_FIRST);
      case "rating" -> missing(skipping(field, SortField.Type.DOUBLE, descending), missingIsHighest ? Double.POSITIVE_INFINITY : Double.NEGATIVE_INFINITY);
      case "prices" -> new SortedNumericSortField(field, SortField.Type.LONG, descending,
          options.has("mode") || descending ? SortedNumericSelector.Type.MAX : SortedNumericSelector.Type.MIN);
      case "offers.price" -> missing(new ToParentBlockJoinSortField(field, SortField.Type.LONG, false, PARENTS, BLUE), Long.MAX_VALUE);
      default -> missing(skipping(field, SortField.Type.LONG, descending), missingIsHighest ? Long.MAX_VALUE : Long.MIN_VALUE);
    };
  }

  /** Lucene itself sorts only by the nearest. */
  static SortField distance(Json origin, boolean descending) {
    double lat = origin.get("lat").number(), lon = origin.get("lon").number();
    return descending ? Programs.distance(lat, lon).getSortField(true) : LatLonDocValuesField.newDistanceSort("location", lat, lon);
  }

  /** With skipping through the points index. */
  static SortField skipping(String field, SortField.Type type, boolean descending) {
    var key = new SortField(field, type, descending);
    key.setCanUsePoints();
    return key;
  }

  static SortField missing(SortField key, Object value) {
    key.setMissingValue(value);
    return key;
  }
}
