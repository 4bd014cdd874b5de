package org.stillwave.noise;

import java.io.BufferedInputStream;
import java.io.BufferedOutputStream;
import java.io.DataInputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.Random;
import java.util.stream.IntStream;
import org.stillwave.raster.ImageTraits;
import org.stillwave.raster.Raster;
import org.stillwave.raster.Rect;
import org.stillwave.raster.Rows;
import org.stillwave.raster.SampleType;
import org.stillwave.raster.Scratch;
import org.stillwave.raster.WindowCache;
import org.stillwave.testing.Frame;

/**
 * Turns the pairs of {@code training/noise/exposures.py} into what the networks learn from: {@code
 * TrainingRecords bands|channels TARGET EXPOSURES...}. The inputs come from the product's own code,
 * and the truth from the difference of the two exposures.
 *
 * <p>A record is one plane, as little-endian 16-bit numbers in units of 1/1024: whether it starts a
 * group, the sensor's flags, the facts, the true log spectrum, and for each of 144 patches whether
 * it is there, its inputs, its log powers and its true log power.
 */
final class TrainingRecords {
  private static final int SIDE = 192;
  private static final Rect IMAGE = Rect.ofSize(SIDE, SIDE);
  private static final int ACROSS = SIDE / Patches.SIDE;
  private static final List<Rect> PLACES =
      IntStream.range(0, ACROSS * ACROSS)
          .mapToObj(i -> new Rect(i % ACROSS, i / ACROSS, i % ACROSS + 1, i / ACROSS + 1).finer(4))
          .toList();

  private static final int IS_WHITE = 2;
  private static final int IS_SPECKLE = 3;

  private final OutputStream out;
  private final ByteBuffer record = ByteBuffer.allocate(1 << 16).order(ByteOrder.LITTLE_ENDIAN);
  private final Random random = new Random(1);

  private TrainingRecords(OutputStream out) {
    this.out = out;
  }

  public static void main(String[] args) throws IOException {
    try (OutputStream out = new BufferedOutputStream(Files.newOutputStream(Path.of(args[1])))) {
      TrainingRecords records = new TrainingRecords(out);
      for (String file : List.of(args).subList(2, args.length)) {
        try (DataInputStream in =
            new DataInputStream(new BufferedInputStream(Files.newInputStream(Path.of(file))))) {
          for (byte[] flags = in.readNBytes(6); flags.length > 0; flags = in.readNBytes(6)) {
            records.add(args[0].equals("bands"), flags, read(in, flags), read(in, flags));
          }
        }
      }
    }
  }

  private static Frame read(DataInputStream in, byte[] flags) throws IOException {
    ImageTraits traits =
        ImageTraits.of(SIDE, SIDE, flags[0], flags[1] > 0 ? SampleType.UINT8 : SampleType.FLOAT32);
    Raster raster = Raster.of(traits, IMAGE);
    for (int band = 0; band < flags[0]; band++) {
      if (flags[1] > 0) {
        in.readFully(raster.bytes(band), 0, SIDE * SIDE);
      } else {
        raster.floats(band).put(ByteBuffer.wrap(in.readNBytes(4 * SIDE * SIDE)).asFloatBuffer());
      }
    }
    return new Frame(traits, raster);
  }

  private void add(boolean ofBands, byte[] flags, Frame first, Frame second) throws IOException {
    try (WindowCache a = new WindowCache(first.source(), IMAGE, IMAGE);
        WindowCache b = new WindowCache(second.source(), IMAGE, IMAGE)) {
      List<BandGroup> singles =
          IntStream.range(0, flags[0])
              .mapToObj(band -> BandGroup.single(new BandGroup.Band(band), NoiseLevels.white(0)))
              .toList();
      Survey survey = new Survey(PatchSampling.measure(singles, a, PLACES, IMAGE), singles.size());
      if (ofBands) {
        List<Optional<PlaneEvidence>> evidence = PlaneEvidence.of(survey);
        write(
            flags,
            evidence,
            PatchNoise.inputs(evidence),
            truths(singles, a, b, flags[IS_SPECKLE] > 0));
        return;
      }
      NoiseKind kind = kind(flags);
      NoiseOptions options =
          new NoiseOptions(
              kind, SigmaEstimator.MAD, true, OptionalDouble.empty(), Optional.empty());
      Decorrelation rotates = random.nextInt(10) == 0 ? Decorrelation.OFF : Decorrelation.AUTO;
      for (BandGroup group :
          new NoiseEstimator(options, rotates, false).surveyed(singles, survey)) {
        List<float[]> records = PatchSampling.measure(List.of(group), a, PLACES, IMAGE);
        List<Optional<PlaneEvidence>> evidence =
            PlaneEvidence.of(new Survey(records, group.bands().size()));
        write(
            flags,
            evidence,
            ChannelNoise.inputs(group, evidence, kind == NoiseKind.CORRELATED),
            truths(List.of(group), a, b, false));
      }
    }
  }

  /** Most users say nothing of the noise. The others are right about its spectrum. */
  private NoiseKind kind(byte[] flags) {
    if (random.nextInt(100) >= 12) {
      return NoiseKind.AUTO;
    }
    return flags[IS_WHITE] > 0 ? NoiseKind.WHITE : NoiseKind.CORRELATED;
  }

  /**
   * By plane, place and cell, the power of the noise; the last cell is its variance in the patch.
   *
   * @param isSpeckle takes that variance from magnitudes, which follow the patch's mean level
   */
  private static List<double[][]> truths(
      List<BandGroup> groups, WindowCache a, WindowCache b, boolean isSpeckle) throws IOException {
    List<double[][]> truths = new ArrayList<>();
    for (BandGroup group : groups) {
      try (Scratch scratch = Scratch.open()) {
        List<Patches> firsts = PatchSampling.channels(group, a, PLACES, IMAGE, scratch);
        List<Patches> seconds = PatchSampling.channels(group, b, PLACES, IMAGE, scratch);
        for (int k = 0; k < firsts.size(); k++) {
          truths.add(truth(firsts.get(k), seconds.get(k), isSpeckle));
        }
      }
    }
    return truths;
  }

  private static double[][] truth(Patches noise, Patches other, boolean isSpeckle) {
    int count = noise.count();
    double[][] truth = new double[count][Spectrum.SIZE + 1];
    for (int p = 0; p < Patches.PIXELS; p++) {
      float[] row = noise.rows()[p];
      Rows.subtract(row, other.rows()[p], row, count);
      for (int i = 0; i < count; i++) {
        truth[i][Spectrum.SIZE] +=
            (isSpeckle ? Math.abs(row[i]) : row[i] * row[i] / 2) / Patches.PIXELS;
      }
    }
    noise.transform();
    List<float[]> powers = Patch.powers(noise);
    for (int i = 0; i < count; i++) {
      truth[i][0] = Math.pow(noise.mean(i) - other.mean(i), 2) * Patches.PIXELS / 2;
      for (int cell = 1; cell < Spectrum.SIZE; cell++) {
        truth[i][cell] = powers.get(cell)[i] / 2;
      }
      truth[i][Spectrum.SIZE] *= isSpeckle ? truth[i][Spectrum.SIZE] : 1;
    }
    return truth;
  }

  private void write(
      byte[] flags,
      List<Optional<PlaneEvidence>> planes,
      List<PatchNetwork.PlaneInput> inputs,
      List<double[][]> truths)
      throws IOException {
    int next = 0;
    for (int plane = 0; plane < planes.size(); plane++) {
      if (planes.get(plane).isPresent()) {
        record.clear();
        put(next == 0 ? 1 : 0);
        IntStream.range(IS_WHITE, flags.length).forEach(flag -> put(flags[flag]));
        put(planes.get(plane).get(), inputs.get(next++), truths.get(plane));
        out.write(record.array(), 0, record.position());
      }
    }
  }

  private void put(PlaneEvidence plane, PatchNetwork.PlaneInput input, double[][] truth) {
    List<double[]> own =
        plane.patches().stream()
            .map(patch -> truth[ACROSS * (int) (ACROSS * patch.y()) + (int) (ACROSS * patch.x())])
            .toList();
    for (float fact : input.facts()) {
      put(fact);
    }
    for (int cell = 0; cell < Spectrum.SIZE; cell++) {
      int at = cell;
      put(Math.log(own.stream().mapToDouble(t -> t[at]).sum() / own.size()) - plane.reference());
    }
    float[][] cells = plane.cells();
    for (int place = 0; place < PLACES.size(); place++) {
      int i = place % own.size();
      put(place == i ? 1 : 0);
      for (float[] row : input.patches()) {
        put(row[i]);
      }
      for (float[] row : cells) {
        put(Math.log(row[i]));
      }
      put(Math.log(own.get(i)[Spectrum.SIZE]) - plane.reference());
    }
  }

  private void put(double value) {
    record.putShort((short) Math.round(1024 * Math.max(-30, Math.min(30, value))));
  }
}
