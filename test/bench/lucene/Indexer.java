import com.fasterxml.jackson.core.*;
import java.io.IOException;
import java.nio.file.*;
import java.time.Instant;
import java.util.*;
import org.apache.lucene.analysis.standard.StandardAnalyzer;
import org.apache.lucene.document.*;
import org.apache.lucene.index.*;
import org.apache.lucene.store.FSDirectory;
import org.apache.lucene.util.BytesRef;

/** Indexer FILE FOLDER...: indexes places with the structures that Elasticsearch would give them. */
public class Indexer {
  static final JsonFactory JSON = new JsonFactory();

  public static void main(String[] args) throws IOException {
    for (int at = 0; at < args.length; at += 2) {
      // This merge policy keeps document order, which decides ties.
      var config = new IndexWriterConfig(new StandardAnalyzer()).setRAMBufferSizeMB(128).setMergePolicy(new LogByteSizeMergePolicy());
      try (var writer = new IndexWriter(FSDirectory.open(Path.of(args[at + 1])), config);
          var lines = Files.newBufferedReader(Path.of(args[at]))) {
        for (String line; (line = lines.readLine()) != null; ) writer.addDocuments(block(line));
      }
    }
  }

  /** The offers, then their place. */
  static List<Document> block(String line) throws IOException {
    var block = new ArrayList<Document>();
    var place = new Document();
    place.add(new StringField("level", "root", Field.Store.NO));
    place.add(new StoredField("_source", new BytesRef(line)));
    try (JsonParser json = JSON.createParser(line)) {
      json.nextToken();
      for (String name; (name = json.nextFieldName()) != null; ) {
        json.nextToken();
        switch (name) {
          case "n" -> place.add(new StringField("_id", json.getText(), Field.Store.YES));
          case "name" -> {
            keyword(place, name, json.getText());
            place.add(new TextField("name.text", json.getText(), Field.Store.NO));
          }
          case "country" -> keyword(place, name, json.getText());
          case "updated" -> number(place, name, Instant.parse(json.getText()).toEpochMilli());
          case "rating" -> {
            place.add(new DoublePoint(name, json.getDoubleValue()));
            place.add(new DoubleDocValuesField(name, json.getDoubleValue()));
          }
          case "location" -> {
            double lat = nextMember(json).getDoubleValue(), lon = nextMember(json).getDoubleValue();
            json.nextToken();
            place.add(new LatLonPoint(name, lat, lon));
            place.add(new LatLonDocValuesField(name, lat, lon));
          }
          case "prices" -> {
            while (json.nextToken() != JsonToken.END_ARRAY) numbers(place, name, json.getLongValue());
          }
          case "offers" -> {
            while (json.nextToken() != JsonToken.END_ARRAY) {
              var offer = new Document();
              keyword(offer, "offers.color", nextMember(json).getText());
              numbers(offer, "offers.price", nextMember(json).getLongValue());
              json.nextToken();
              block.add(offer);
            }
          }
          default -> number(place, name, json.getLongValue());
        }
      }
    }
    block.add(place);
    return block;
  }

  static JsonParser nextMember(JsonParser json) throws IOException {
    json.nextValue();
    return json;
  }

  static void keyword(Document document, String name, String value) {
    document.add(new StringField(name, value, Field.Store.NO));
    document.add(new SortedDocValuesField(name, new BytesRef(value)));
  }

  static void number(Document document, String name, long value) {
    document.add(new LongPoint(name, value));
    document.add(new NumericDocValuesField(name, value));
  }

  static void numbers(Document document, String name, long value) {
    document.add(new LongPoint(name, value));
    document.add(new SortedNumericDocValuesField(name, value));
  }
}
