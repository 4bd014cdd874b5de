package org.stillwave.content;

import static org.stillwave.content.Block.SIDE;

import java.util.Arrays;
import java.util.List;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.stillwave.raster.ImageTraits;
import org.stillwave.raster.Rect;

/**
 * Tells classes, flags and labels from measurements.
 *
 * <p>Few values prove nothing, since a dim picture has as few. But a measurement passes through the
 * values between any two, and its noise gives its histogram tails. Each test here looks for one
 * thing that a measurement therefore does not do. Values are taken by their rank, so that a stretch
 * of the contrast changes little. A <em>border</em> is a pair of neighbours that differ.
 */
final class Classes {
  private static final int LEAST_PAIRS = 200;
  private static final int LEAST_BORDERS = 16;

  /** With more values than this, a histogram alone is no evidence. */
  private static final int FEW = 32;

  /** Fractions can be the codes of a legend, but not of this many classes. */
  private static final int MOST_FRACTIONS = 256;

  /** The least agreement of neighbours that makes patches; see {@link #cohesion}. */
  private static final double PATCHY = 0.1;

  /** Likewise, for patches of several pixels each way. */
  private static final double SOLID = 0.4;

  /** The most values of a scale of quality or confidence: those that three bits hold. */
  private static final int MOST_RANKS = 8;

  /**
   * The least {@link #ownCohesion} of the first and the last rank. Patches of two pixels a side
   * have 0.5, and the tail of white noise has 0.
   */
  private static final double RANK_PATCHY = 0.3;

  /**
   * The {@link #disorder} from which ranks skip one another. Photographs of a few levels whose ends
   * lie in patches were measured at up to 0.15.
   */
  private static final double RANK_DISORDER = 0.25;

  /**
   * The greatest ratio of differing neighbours to differing samples two apart. It is 0.5 for large
   * patches and 1 for white noise; noise of a fifth of a level on photographs gives over 0.8.
   */
  private static final double GRAINY = 0.8;

  private final List<Block> blocks;
  private final ImageTraits image;

  /** The distinct values, in rising order. */
  private final double[] values;

  /** By rank: the samples, the pairs of equal neighbours, and the ends of borders. */
  private final int[] samples;

  private final int[] equal;
  private final int[] ends;

  /** The lower and the higher rank of each border. */
  private final int[] lower;

  private final int[] higher;
  private int borders;

  /** Whether a band is no measurement. Without enough evidence it is one. */
  static boolean areIn(List<Block> blocks, ImageTraits image) {
    return mayBeIn(blocks) && new Classes(blocks, image).areEvident();
  }

  /** Rules out most measurements cheaply: they have many values, and few equal neighbours. */
  private static boolean mayBeIn(List<Block> blocks) {
    int pairs = 0;
    int equal = 0;
    for (Block block : blocks) {
      double[] v = block.values();
      for (int i = SIDE; i < v.length; i++) {
        pairs += Double.isNaN(v[i] + v[i - SIDE]) ? 0 : 1;
        equal += v[i] == v[i - SIDE] ? 1 : 0;
      }
    }
    return pairs >= LEAST_PAIRS
        && (equal > 2 * PATCHY * pairs || valid(blocks).distinct().limit(FEW + 1).count() <= FEW);
  }

  private static DoubleStream valid(List<Block> blocks) {
    return blocks.stream()
        .flatMapToDouble(block -> Arrays.stream(block.values()))
        .filter(value -> !Double.isNaN(value));
  }

  private Classes(List<Block> blocks, ImageTraits image) {
    this.blocks = blocks;
    this.image = image;
    values = valid(blocks).distinct().sorted().toArray();
    samples = new int[values.length];
    equal = new int[values.length];
    ends = new int[values.length];
    lower = new int[2 * SIDE * SIDE * blocks.size()];
    higher = new int[lower.length];
    for (Block block : blocks) {
      int[] ranks = ranks(block);
      for (int i = 0; i < ranks.length; i++) {
        if (ranks[i] >= 0) {
          samples[ranks[i]]++;
          pair(ranks[i], i % SIDE > 0 ? ranks[i - 1] : -1);
          pair(ranks[i], i >= SIDE ? ranks[i - SIDE] : -1);
        }
      }
    }
  }

  /** Negative where a sample is invalid. */
  private int[] ranks(Block block) {
    return Arrays.stream(block.values()).mapToInt(v -> Arrays.binarySearch(values, v)).toArray();
  }

  private void pair(int rank, int neighbour) {
    if (rank == neighbour) {
      equal[rank]++;
    } else if (neighbour >= 0) {
      ends[rank]++;
      ends[neighbour]++;
      lower[borders] = Math.min(rank, neighbour);
      higher[borders++] = Math.max(rank, neighbour);
    }
  }

  private boolean areEvident() {
    if (values.length < 2 || (values.length > MOST_FRACTIONS && !areWhole())) {
      return false;
    }
    if (borders < LEAST_BORDERS) {
      // Either large areas of one value each, or a few counts in the dark.
      return IntStream.of(equal).filter(pairs -> pairs >= SIDE).count() > 1;
    }
    if (values.length == 2) {
      return isMask();
    }
    if (values.length <= FEW) {
      return meetInAnyOrder()
          || skipValues()
          || lackTails()
          || areRanks()
          || flipBits()
          || areNumberedObjects();
    }
    return flipBits()
        || (bordersJoinPatches()
            && (meetInAnyOrder()
                || (cohesion(-1) > SOLID && skipValues())
                || areNumberedObjects()));
  }

  /** Whether most borders are those of patches, and not those of a picture on a drawn page. */
  private boolean bordersJoinPatches() {
    int patchy =
        IntStream.range(0, values.length)
            .filter(r -> 10 * equal[r] > ends[r])
            .map(r -> ends[r])
            .sum();
    return patchy > 0.7 * 2 * borders;
  }

  private boolean areWhole() {
    return Arrays.stream(values).allMatch(value -> value == Math.rint(value));
  }

  /** Two values in patches. Black and white with a border every few pixels is a halftone. */
  private boolean isMask() {
    boolean printed = values[0] == 0 && values[1] == 255 && 8 * borders > IntStream.of(equal).sum();
    return cohesion(-1) > PATCHY && !printed;
  }

  /**
   * Patches whose neighbours are hardly nearer in value than any other two. The commonest value
   * does not count as a patch, or noise on a blank ground would.
   */
  private boolean meetInAnyOrder() {
    int commonest = IntStream.range(0, values.length).reduce(0, this::commoner);
    double cohesion = Math.min(cohesion(-1), cohesion(commonest));
    // An enlarged picture has many values in small patches, and a faint scene under strong noise
    // a disorder of up to 1 less its cohesion.
    double least = Math.max(values.length > FEW && cohesion < 0.8 ? 0.75 : 0.6, 1.02 - cohesion);
    // A measurement as flat as a map of large areas would change by one step at a time.
    return cohesion > PATCHY
        && disorder() > (cohesion(-1) > 0.9 ? 0.4 : least)
        && !isBell(commonest);
  }

  private int commoner(int rank, int other) {
    return samples[other] > samples[rank] ? other : rank;
  }

  /**
   * Cohen's kappa of neighbours, but for those with one rank: 0 if they are equal as often as
   * chance has it, and 1 if always.
   */
  private double cohesion(int leftOut) {
    double[] members = IntStream.of(equal).mapToDouble(pairs -> 2.0 * pairs).toArray();
    double agreeing = Arrays.stream(members).sum();
    for (int i = 0; i < borders; i++) {
      if (lower[i] != leftOut && higher[i] != leftOut) {
        members[lower[i]]++;
        members[higher[i]]++;
      }
    }
    if (leftOut >= 0) {
      agreeing -= members[leftOut];
      members[leftOut] = 0;
    }
    double total = Arrays.stream(members).sum();
    double chance = Arrays.stream(members).map(n -> n * n).sum() / (total * total);
    return chance < 1 ? (agreeing / total - chance) / (1 - chance) : 0;
  }

  /** The ranks that a border passes over, as a share of those if its ends were paired by chance. */
  private double disorder() {
    double passed = IntStream.range(0, borders).mapToLong(i -> higher[i] - lower[i] - 1).sum();
    double pairs = 0;
    double byChance = 0;
    double below = 0;
    double distances = 0;
    for (int count : ends) {
      pairs += count * below;
      byChance += count * distances;
      distances += below;
      below += count;
    }
    return byChance == 0 ? 0 : passed / borders / (byChance / pairs);
  }

  /** Whether the histogram is that of noise, which makes patches too if it was enlarged. */
  private boolean isBell(int commonest) {
    double tenth = (values[values.length - 1] - values[0]) / 10;
    double total = IntStream.of(samples).sum();
    return values.length >= 10
        && samples[commonest] < total / 4
        && between(values[0], values[0] + tenth) < 0.03 * total
        && between(values[values.length - 1] - tenth, values[values.length - 1]) < 0.03 * total;
  }

  private int between(double low, double high) {
    return IntStream.range(0, values.length)
        .filter(rank -> values[rank] >= low && values[rank] <= high)
        .map(rank -> samples[rank])
        .sum();
  }

  /**
   * Packed flags, whose neighbours often differ in one high bit alone. In a measurement, a
   * difference just short of a power of two is commoner than the power itself.
   */
  private boolean flipBits() {
    if (!areWhole()) {
      return false;
    }
    double step = Block.step(blocks);
    int flips = 0;
    int nearMisses = 0;
    for (int i = 0; i < borders; i++) {
      long low = (long) values[lower[i]];
      long high = (long) values[higher[i]];
      if (high - low > 2.5 * step) {
        flips += Long.bitCount(low ^ high) == 1 ? 1 : 0;
        nearMisses += high - low > 1.4 * Long.highestOneBit(high - low) ? 1 : 0;
      }
    }
    return flips > Math.max(LEAST_BORDERS, Math.max(nearMisses, borders / 8));
  }

  /**
   * Two values that often touch, with far more room between them than beside them, and next to
   * nothing in it: the mark of flags, and of a legend with groups of codes.
   */
  private boolean skipValues() {
    int[] common = IntStream.range(0, values.length).filter(r -> 50 * ends[r] > borders).toArray();
    for (int i = 1; i < common.length; i++) {
      int low = common[i - 1];
      int high = common[i];
      double gap = values[high] - values[low];
      double beside =
          Math.min(
              i > 1 ? values[low] - values[common[i - 2]] : gap,
              i + 1 < common.length ? values[common[i + 1]] - values[high] : gap);
      boolean empty =
          2 * Arrays.stream(ends, low + 1, high).sum() < Math.min(ends[low], ends[high]);
      // Ink and paper, each with faint noise, fall away towards the room between them.
      boolean slopes =
          i > 1
              && i + 1 < common.length
              && 2 * samples[low] < samples[common[i - 2]]
              && 2 * samples[high] < samples[common[i + 1]]
              && values[low] - values[common[i - 2]] == values[common[i + 1]] - values[high];
      if (gap > 3 * beside
          && empty
          && !slopes
          && touch(low, high)
          && !isImpulse(low)
          && !isImpulse(high)
          && !isEqualised()) {
        return true;
      }
    }
    return false;
  }

  /** Whether a value is that of dead or hot pixels: far out at either end, and in no patches. */
  private boolean isImpulse(int rank) {
    return (rank == 0 || rank == values.length - 1) && 5 * equal[rank] < ends[rank];
  }

  private boolean touch(int low, int high) {
    long shared =
        IntStream.range(0, borders).filter(i -> lower[i] == low && higher[i] == high).count();
    return shared >= LEAST_BORDERS && 20 * shared > Math.min(ends[low], ends[high]);
  }

  /** Whether each value lies as far up the range as it does among the samples. */
  private boolean isEqualised() {
    double total = IntStream.of(samples).sum();
    double top = values[values.length - 1];
    double below = 0;
    for (int rank = 0; rank < values.length; rank++) {
      below += samples[rank];
      if (!(Math.abs(values[rank] / top - below / total) < 0.05 + samples[0] / total)) {
        return false;
      }
    }
    return values.length > 4 && 4 * samples[0] < total;
  }

  /**
   * Ordered classes, of which the first and the last are as common as any. A picture has such ends
   * only if it was clipped or posterised, and then its levels reach the limit or span the range.
   */
  private boolean lackTails() {
    int last = values.length - 1;
    double usual = (double) IntStream.of(samples).sum() / values.length;
    boolean clipped = values[last] == image.max();
    return Math.min(samples[0], samples[last]) > 0.35 * usual
        && !clipped
        && !isPosterised()
        && areWhole();
  }

  /**
   * A short scale of ranks, of which any may be rare. The lowest and highest values of a dim
   * picture are reached by its noise, a pixel at a time. Those of a scale lie in patches like the
   * others, and it starts near zero. Where a picture is clipped its ends are patches too, but its
   * borders are grainy and pass through every level.
   */
  private boolean areRanks() {
    int last = values.length - 1;
    boolean clipped = values[last] == image.max() && values[last - 1] == image.max() - 1;
    if (values.length > MOST_RANKS
        || Math.abs(values[0]) >= MOST_RANKS
        || !areWhole()
        || clipped
        || isPosterised()) {
      return false;
    }
    int[] seen = IntStream.range(0, values.length).filter(r -> ends[r] >= LEAST_BORDERS).toArray();
    return seen.length > 1
        && Math.min(ownCohesion(seen[0]), ownCohesion(seen[seen.length - 1])) > RANK_PATCHY
        && (disorder() > RANK_DISORDER || differing(1) < GRAINY * differing(2));
  }

  /** The share of the samples that differ from the one that far before, in a row or a column. */
  private double differing(int apart) {
    int pairs = 0;
    int differing = 0;
    for (Block block : blocks) {
      for (int i = 0; i < SIDE; i++) {
        for (int j = apart; j < SIDE; j++) {
          double inRow = Math.abs(block.at(j, i) - block.at(j - apart, i));
          double inColumn = Math.abs(block.at(i, j) - block.at(i, j - apart));
          pairs += (inRow >= 0 ? 1 : 0) + (inColumn >= 0 ? 1 : 0);
          differing += (inRow > 0 ? 1 : 0) + (inColumn > 0 ? 1 : 0);
        }
      }
    }
    return (double) differing / pairs;
  }

  /** The {@link #cohesion} of one rank against all others. */
  private double ownCohesion(int rank) {
    double neighbours = 2.0 * equal[rank] + ends[rank];
    double chance = neighbours / (2.0 * (IntStream.of(equal).sum() + borders));
    return (2 * equal[rank] / neighbours - chance) / (1 - chance);
  }

  private boolean isPosterised() {
    double[] gaps =
        IntStream.range(1, values.length).mapToDouble(i -> values[i] - values[i - 1]).toArray();
    Arrays.sort(gaps);
    return values[values.length - 1] + 2 * gaps[0] >= 255 && gaps[gaps.length - 1] <= gaps[0] + 1;
  }

  /**
   * Objects that were numbered in the order of their places, so that neighbours are near in value.
   * Each number is found in one place only, and unlike contours they do not follow one another.
   */
  private boolean areNumberedObjects() {
    long leaps = IntStream.range(0, borders).filter(i -> higher[i] - lower[i] > 1).count();
    if (values.length < FEW / 2 || 3 * leaps < borders || cohesion(-1) < SOLID || !areWhole()) {
      return false;
    }
    Rect[] extents = new Rect[values.length];
    Arrays.fill(extents, Rect.ofSize(0, 0));
    for (Block block : blocks) {
      Rect place = new Rect(block.x(), block.y(), block.x() + 1, block.y() + 1);
      IntStream.of(ranks(block))
          .filter(rank -> rank >= 0)
          .forEach(rank -> extents[rank] = extents[rank].union(place));
    }
    // Four times the side of an object, if they shared the image equally.
    double reach = 4 * Math.sqrt((double) image.pixels() / values.length);
    long scattered =
        IntStream.range(0, values.length)
            .filter(rank -> Math.max(extents[rank].width(), extents[rank].height()) > reach)
            .count();
    return 20 * scattered < values.length;
  }
}
