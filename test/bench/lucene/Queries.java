import java.util.*;
import org.apache.lucene.document.*;
import org.apache.lucene.index.Term;
import org.apache.lucene.queries.function.FunctionScoreQuery;
import org.apache.lucene.search.*;
import org.apache.lucene.search.BooleanClause.Occur;
import org.apache.lucene.util.BytesRef;

/** The benchmark's queries as Elasticsearch would hand them to Lucene. */
class Queries {
  static final Query ROOTS = term("level", "root");

  static Query onRoots(Json query, String program) {
    if (!query.has("function_score")) return parse(query);
    Json scored = query.first();
    return new FunctionScoreQuery(scored.has("query") ? parse(scored.get("query")) : ROOTS, Programs.named(program));
  }

  static Query parse(Json query) {
    Json body = query.first();
    return switch (query.firstName()) {
      case "bool" -> bool(body);
      case "term" -> oneOf(body.firstName(), List.of(body.first()));
      case "terms" -> oneOf(body.firstName(), body.first().items());
      case "range" -> range(body.firstName(), body.first());
      case "exists" -> new DocValuesFieldExistsQuery(body.get("field").text());
      case "geo_bounding_box" -> box(body.get("location"));
      case "geo_distance" -> circle(body.get("location"), body.get("distance").number());
      case "match" -> match(body.firstName(), body.first());
      default -> throw new IllegalArgumentException(query.firstName());
    };
  }

  static Query term(String field, String value) {
    return new TermQuery(new Term(field, value));
  }

  static Query bool(Json body) {
    var builder = new BooleanQuery.Builder();
    body.members().forEach((occur, clauses) -> {
      for (Json clause : clauses.items()) builder.add(parse(clause), Occur.valueOf(occur.toUpperCase(Locale.ROOT)));
    });
    // Every other clause is on a field that only places have.
    if (body.members().keySet().equals(Set.of("must_not"))) builder.add(ROOTS, Occur.FILTER);
    return builder.build();
  }

  static Query oneOf(String field, List<Json> values) {
    if (values.get(0).value() instanceof Number) {
      if (values.size() == 1) return longRange(field, values.get(0).whole(), values.get(0).whole());
      return LongPoint.newSetQuery(field, values.stream().mapToLong(Json::whole).toArray());
    }
    if (values.size() == 1) return term(field, values.get(0).text());
    return new TermInSetQuery(field, values.stream().map(value -> new BytesRef(value.text())).toList());
  }

  /** Takes `gte` and `lte`. Lucene chooses between the points and the doc values by the other clauses. */
  static Query range(String field, Json bounds) {
    Json from = bounds.get("gte"), to = bounds.get("lte");
    if (!field.equals("rating")) return longRange(field, from == null ? Long.MIN_VALUE : from.whole(), to == null ? Long.MAX_VALUE : to.whole());
    // Ratings are positive, so their bits are in their order.
    double low = from == null ? 0 : from.number(), high = to == null ? Double.MAX_VALUE : to.number();
    return new IndexOrDocValuesQuery(DoublePoint.newRangeQuery(field, low, high),
        NumericDocValuesField.newSlowRangeQuery(field, Double.doubleToLongBits(low), Double.doubleToLongBits(high)));
  }

  static Query longRange(String field, long from, long to) {
    return new IndexOrDocValuesQuery(LongPoint.newRangeQuery(field, from, to), SortedNumericDocValuesField.newSlowRangeQuery(field, from, to));
  }

  static Query box(Json box) {
    double bottom = box.get("bottom").number(), top = box.get("top").number(), left = box.get("left").number(), right = box.get("right").number();
    return new IndexOrDocValuesQuery(LatLonPoint.newBoxQuery("location", bottom, top, left, right),
        LatLonDocValuesField.newSlowBoxQuery("location", bottom, top, left, right));
  }

  static Query circle(Json center, double metres) {
    double lat = center.get("lat").number(), lon = center.get("lon").number();
    return new IndexOrDocValuesQuery(LatLonPoint.newDistanceQuery("location", lat, lon, metres),
        LatLonDocValuesField.newSlowDistanceQuery("location", lat, lon, metres));
  }

  /** The words are given in lower case, with one space between them. With options, they are fuzzy. */
  static Query match(String field, Json body) {
    var builder = new BooleanQuery.Builder();
    boolean isFuzzy = !(body.value() instanceof String);
    for (String word : (isFuzzy ? body.get("query") : body).text().split(" ")) {
      int edits = word.length() < 3 ? 0 : word.length() < 6 ? 1 : 2;
      builder.add(isFuzzy ? new FuzzyQuery(new Term(field, word), edits) : term(field, word), Occur.SHOULD);
    }
    return builder.build();
  }
}
