import com.fasterxml.jackson.core.*;
import java.io.IOException;
import java.util.*;

/** A JSON value: a map or list of these, a string, a number or a boolean. */
record Json(Object value) {
  static Json parse(String text) throws IOException {
    try (JsonParser parser = new JsonFactory().createParser(text)) {
      parser.nextToken();
      return read(parser);
    }
  }

  private static Json read(JsonParser parser) throws IOException {
    if (parser.isExpectedStartObjectToken()) {
      var members = new LinkedHashMap<String, Json>();
      for (String name; (name = parser.nextFieldName()) != null; ) {
        parser.nextToken();
        members.put(name, read(parser));
      }
      return new Json(members);
    }
    if (parser.isExpectedStartArrayToken()) {
      var items = new ArrayList<Json>();
      while (parser.nextToken() != JsonToken.END_ARRAY) items.add(read(parser));
      return new Json(items);
    }
    JsonToken token = parser.currentToken();
    return new Json(token.isNumeric() ? parser.getNumberValue() : token.isBoolean() ? (Object) parser.getBooleanValue() : parser.getText());
  }

  @SuppressWarnings("unchecked")
  Map<String, Json> members() {
    return value instanceof Map ? (Map<String, Json>) value : Map.of();
  }

  /** Anything but a list counts as a list of itself. */
  @SuppressWarnings("unchecked")
  List<Json> items() {
    return value instanceof List ? (List<Json>) value : List.of(this);
  }

  boolean has(String name) { return members().containsKey(name); }
  Json get(String name) { return members().get(name); }
  String firstName() { return members().keySet().iterator().next(); }
  Json first() { return get(firstName()); }
  String text() { return value.toString(); }
  long whole() { return ((Number) value).longValue(); }
  double number() { return ((Number) value).doubleValue(); }
}
