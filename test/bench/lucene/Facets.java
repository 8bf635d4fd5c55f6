import java.io.IOException;
import java.time.LocalDate;
import java.util.*;
import org.apache.lucene.index.*;
import org.apache.lucene.search.*;

/** A collector for each aggregation of `facets.js`, written for its field and nothing more general. */
abstract class Facets extends SimpleCollector {
  /** What `facetNumbers` of `facets.js` lists. */
  abstract List<Long> numbers() throws IOException;

  @Override
  public ScoreMode scoreMode() { return ScoreMode.COMPLETE_NO_SCORES; }

  static Facets of(Json aggregation) {
    String field = aggregation.first().get("field").text();
    return switch (aggregation.firstName()) {
      case "terms" -> new Terms(field);
      case "date_histogram" -> new Months(field);
      case "stats" -> new Stats(field);
      default -> throw new IllegalArgumentException(aggregation.firstName());
    };
  }

  /** Counts by each segment's ordinals, and looks a term up once for each segment. */
  static final class Terms extends Facets {
    final String field;
    final Map<String, Long> totals = new HashMap<>();
    SortedDocValues values;
    int[] counts = {};

    Terms(String field) { this.field = field; }

    @Override
    protected void doSetNextReader(LeafReaderContext segment) throws IOException {
      addSegment();
      values = DocValues.getSorted(segment.reader(), field);
      counts = new int[values.getValueCount()];
    }

    @Override
    public void collect(int doc) throws IOException {
      if (values.advanceExact(doc)) counts[values.ordValue()]++;
    }

    void addSegment() throws IOException {
      for (int ord = 0; ord < counts.length; ord++) {
        if (counts[ord] > 0) totals.merge(values.lookupOrd(ord).utf8ToString(), (long) counts[ord], Long::sum);
      }
    }

    List<Long> numbers() throws IOException {
      addSegment();
      return totals.values().stream().sorted(Comparator.reverseOrder()).limit(10).toList();
    }
  }

  abstract static class Numeric extends Facets {
    final String field;
    NumericDocValues values;

    Numeric(String field) { this.field = field; }

    @Override
    protected void doSetNextReader(LeafReaderContext segment) throws IOException {
      values = DocValues.getNumeric(segment.reader(), field);
    }
  }

  /** Finds the month in a table of the days from 1970 to 2069, which is made once. */
  static final class Months extends Numeric {
    static final short[] MONTH_OF_DAY = new short[36_525];
    static {
      for (int day = 0; day < MONTH_OF_DAY.length; day++) {
        LocalDate date = LocalDate.ofEpochDay(day);
        MONTH_OF_DAY[day] = (short) ((date.getYear() - 1970) * 12 + date.getMonthValue() - 1);
      }
    }
    final long[] counts = new long[1200];

    Months(String field) { super(field); }

    @Override
    public void collect(int doc) throws IOException {
      if (values.advanceExact(doc)) counts[MONTH_OF_DAY[(int) (values.longValue() / 86_400_000)]]++;
    }

    List<Long> numbers() {
      int first = 0, end = counts.length;
      while (first < end && counts[first] == 0) first++;
      while (first < end && counts[end - 1] == 0) end--;
      return Arrays.stream(counts, first, end).boxed().toList();
    }
  }

  static final class Stats extends Numeric {
    long count, sum, min = Long.MAX_VALUE, max = Long.MIN_VALUE;

    Stats(String field) { super(field); }

    @Override
    public void collect(int doc) throws IOException {
      if (!values.advanceExact(doc)) return;
      long value = values.longValue();
      count++;
      sum += value;
      min = Math.min(min, value);
      max = Math.max(max, value);
    }

    List<Long> numbers() { return List.of(count, min, max, sum); }
  }
}
