import java.io.*;
import java.nio.file.Path;
import java.util.*;
import org.apache.lucene.index.*;
import org.apache.lucene.search.*;
import org.apache.lucene.store.FSDirectory;
import org.apache.lucene.util.Version;

/** Driver FOLDER: answers each line `{"ms": ..., "index": ..., "body": ...}` with the time, hits and total, as JSON. */
public class Driver {
  record Answer(List<String> hits, long total, List<Long> facets) {}

  interface Search {
    Answer run() throws IOException;
  }

  /** Lucene 8 fails when sort skipping meets its bulk scorer for `must_not`, so such a query gets the ordinary one. */
  static class Searcher extends IndexSearcher {
    Searcher(IndexReader reader) {
      super(reader);
    }

    @Override
    public Weight createWeight(Query query, ScoreMode mode, float boost) throws IOException {
      Weight weight = super.createWeight(query, mode, boost);
      boolean excludes = query instanceof BooleanQuery bool && bool.clauses().stream().anyMatch(BooleanClause::isProhibited);
      return excludes ? new FilterWeight(weight) {} : weight;
    }
  }

  public static void main(String[] args) throws Exception {
    IndexReader whole = open(args[0]), parts = null;
    var input = new BufferedReader(new InputStreamReader(System.in));
    for (String line; (line = input.readLine()) != null; ) {
      Json question = Json.parse(line);
      if (question.has("version")) {
        System.out.printf("\"%s on Java %d\"%n", Version.LATEST, Runtime.version().feature());
        continue;
      }
      boolean isParts = question.has("index") && question.get("index").text().equals("parts");
      if (isParts && parts == null) parts = openParts(args[0]);
      var searcher = new Searcher(isParts ? parts : whole);
      searcher.setQueryCache(null);
      measure(prepare(searcher, question), question.get("ms").whole());
    }
  }

  static void measure(Search search, long millis) throws IOException {
    var times = new ArrayList<Double>();
    Answer answer = null;
    for (long end = System.nanoTime() + millis * 1_000_000; answer == null || System.nanoTime() < end; ) {
      long start = System.nanoTime();
      answer = search.run();
      times.add((System.nanoTime() - start) / 1e6);
    }
    Collections.sort(times);
    System.out.printf(Locale.ROOT, "{\"ms\":%f,\"hits\":%s,\"total\":%d,\"facets\":%s}%n",
        times.get(times.size() / 2), answer.hits, answer.total, answer.facets);
  }

  /** The request is translated once, outside the timing. The search reads each hit's id and source. */
  static Search prepare(IndexSearcher searcher, Json question) throws IOException {
    Json body = question.get("body");
    String program = question.has("program") ? question.get("program").text() : null;
    Query query = body.has("query") ? Queries.onRoots(body.get("query"), program) : Queries.ROOTS;
    Sort sort = body.has("sort") ? Sorts.parse(body.get("sort"), program).rewrite(searcher) : null;
    int size = body.has("size") ? (int) body.get("size").whole() : 10;
    Object total = body.has("track_total_hits") ? body.get("track_total_hits").value() : null;
    int counted = total == null ? 10_000 : total.equals(true) ? Integer.MAX_VALUE : 1;
    FieldDoc after = !body.has("search_after") ? null
        : new FieldDoc(searcher.getIndexReader().maxDoc() - 1, Float.NaN, new Object[] {body.get("search_after").items().get(0).whole()});
    Collection<Json> aggregations = body.has("aggs") ? body.get("aggs").members().values() : List.of();
    return () -> {
      TopDocsCollector<?> top = size == 0 ? null : sort == null
          ? TopScoreDocCollector.create(size, counted)
          : TopFieldCollector.create(sort, size, after, counted);
      var facets = new ArrayList<Facets>();
      for (Json aggregation : aggregations) facets.add(Facets.of(aggregation));
      var collectors = new ArrayList<Collector>(facets);
      collectors.add(top);
      searcher.search(query, MultiCollector.wrap(collectors));
      var numbers = new ArrayList<Long>();
      for (Facets facet : facets) numbers.addAll(facet.numbers());
      var ids = new ArrayList<String>();
      if (top != null) for (ScoreDoc hit : top.topDocs().scoreDocs) ids.add(searcher.doc(hit.doc).get("_id"));
      return new Answer(ids, counted == 1 ? 0 : Math.min(top.getTotalHits(), counted), numbers);
    };
  }

  static IndexReader open(String folder) throws IOException {
    return DirectoryReader.open(FSDirectory.open(Path.of(folder)));
  }

  static IndexReader openParts(String folder) throws IOException {
    var parts = new IndexReader[10];
    for (int at = 0; at < parts.length; at++) parts[at] = open(folder + "-" + at);
    return new MultiReader(parts);
  }
}
