package org.stillwave.noise;

import java.io.BufferedInputStream;
import java.io.DataInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import org.stillwave.raster.Rows;
import org.stillwave.raster.WeightedSum;

/**
 * A small network over the patches of some planes, in any number and order. It describes each
 * patch, pools the descriptions by attention, lets the planes share what they found, and then looks
 * at each patch again in that context. {@code training/noise/train.py} has the same network, and
 * writes its weights.
 */
final class PatchNetwork {
  /** How many of a patch's features each head of attention pools. */
  private static final int POOLED = 32;

  /** The furthest that a head's score may lie from 0. */
  private static final float SHARPEST = 8;

  /** The layers up to the patches' outputs. Those of the plane's head follow them. */
  private static final int BODY = 8;

  /**
   * What is known of one plane.
   *
   * @param patches by input and patch
   * @param facts of the plane as a whole
   */
  @SuppressWarnings("ArrayRecordComponent") // Rows vectorise; they are never compared.
  record PlaneInput(float[][] patches, float[] facts) {}

  /**
   * What the network makes of one plane.
   *
   * @param context of the plane among the others
   * @param features by feature and patch
   * @param outputs by output and patch
   */
  @SuppressWarnings("ArrayRecordComponent") // Rows vectorise; they are never compared.
  record View(float[] context, float[][] features, float[][] outputs) {}

  /** The weights are by output and input. */
  @SuppressWarnings("ArrayRecordComponent") // Rows vectorise; they are never compared.
  private record Dense(float[][] weights, float[] biases) {
    float[] of(float[] inputs) {
      float[] outputs = new float[biases.length];
      for (int o = 0; o < outputs.length; o++) {
        outputs[o] = biases[o] + dot(weights[o], inputs);
      }
      return outputs;
    }

    /** For every patch, with shifts on the biases, and with results held above {@code least}. */
    float[][] of(float[][] inputs, float[] shifts, float least) {
      int count = inputs[0].length;
      float[][] outputs = new float[biases.length][count];
      WeightedSum sum = new WeightedSum();
      for (int o = 0; o < outputs.length; o++) {
        Arrays.fill(outputs[o], biases[o] + shifts[o]);
        for (int i = 0; i < inputs.length; i++) {
          sum.add(weights[o][i], inputs[i]);
        }
        sum.onto(outputs[o], 0, count);
        Rows.clamp(outputs[o], least, Float.MAX_VALUE, outputs[o], count);
      }
      return outputs;
    }

    float[][] of(float[][] inputs, float least) {
      return of(inputs, new float[biases.length], least);
    }
  }

  private final List<Dense> layers = new ArrayList<>();

  /** Reads the count of layers, and then each one's sizes, weights and biases, all big-endian. */
  PatchNetwork(String resource) {
    try (InputStream stream =
            Objects.requireNonNull(PatchNetwork.class.getResourceAsStream(resource), resource);
        DataInputStream in = new DataInputStream(new BufferedInputStream(stream))) {
      for (int left = in.readInt(); left > 0; left--) {
        float[][] weights = new float[in.readInt()][];
        int inputs = in.readInt();
        for (int o = 0; o < weights.length; o++) {
          weights[o] = floats(in, inputs);
        }
        layers.add(new Dense(weights, floats(in, weights.length)));
      }
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  private static float[] floats(DataInputStream in, int count) throws IOException {
    float[] floats = new float[count];
    ByteBuffer.wrap(in.readNBytes(Float.BYTES * count)).asFloatBuffer().get(floats);
    return floats;
  }

  /** One view for each plane. Each plane must have a patch. */
  List<View> view(List<PlaneInput> planes) {
    List<float[][]> described = new ArrayList<>();
    List<float[]> summaries = new ArrayList<>();
    float[] shared = new float[layers.get(3).biases.length];
    for (PlaneInput plane : planes) {
      float[][] features = layers.get(1).of(layers.get(0).of(plane.patches, 0), 0);
      float[][] scores = layers.get(2).of(features, -Float.MAX_VALUE);
      float[] pooled = pooled(attention(scores), Arrays.copyOf(features, POOLED));
      float[] summary = rectified(layers.get(3).of(joined(pooled, plane.facts)));
      Rows.mix(1, shared, 1f / planes.size(), summary, shared, shared.length);
      described.add(features);
      summaries.add(summary);
    }
    List<View> views = new ArrayList<>();
    for (int p = 0; p < planes.size(); p++) {
      float[] context = rectified(layers.get(4).of(joined(summaries.get(p), shared)));
      float[][] features = layers.get(6).of(described.get(p), layers.get(5).of(context), 0);
      views.add(new View(context, features, layers.get(7).of(features, -Float.MAX_VALUE)));
    }
    return views;
  }

  /** What the last layers make of some figures of a whole plane. */
  float[] head(float[] inputs) {
    float[] values = layers.get(BODY).of(inputs);
    for (Dense layer : layers.subList(BODY + 1, layers.size())) {
      values = layer.of(rectified(values));
    }
    return values;
  }

  /** Turns each head's scores into weights that sum to 1 over the patches. */
  static float[][] attention(float[][] scores) {
    int count = scores[0].length;
    float[][] weights = new float[scores.length][count];
    float[] bounded = new float[count];
    for (int head = 0; head < scores.length; head++) {
      Rows.clamp(scores[head], -SHARPEST, SHARPEST, bounded, count);
      Rows.exp(bounded, weights[head], count);
      double total = 0;
      for (float weight : weights[head]) {
        total += weight;
      }
      Rows.affine(weights[head], (float) (1 / total), 0, weights[head], count);
    }
    return weights;
  }

  /** Head after head, the weighted mean of each row. */
  static float[] pooled(float[][] attention, float[][] rows) {
    float[] pooled = new float[attention.length * rows.length];
    for (int i = 0; i < pooled.length; i++) {
      pooled[i] = dot(attention[i / rows.length], rows[i % rows.length]);
    }
    return pooled;
  }

  /** Four sums run side by side, as one would wait for each addition. */
  static float dot(float[] a, float[] b) {
    float p = 0;
    float q = 0;
    float r = 0;
    float s = 0;
    int i = 0;
    for (; i + 4 <= a.length; i += 4) {
      p += a[i] * b[i];
      q += a[i + 1] * b[i + 1];
      r += a[i + 2] * b[i + 2];
      s += a[i + 3] * b[i + 3];
    }
    for (; i < a.length; i++) {
      p += a[i] * b[i];
    }
    return (p + q) + (r + s);
  }

  static float[] joined(float[] first, float[] second) {
    float[] both = Arrays.copyOf(first, first.length + second.length);
    System.arraycopy(second, 0, both, first.length, second.length);
    return both;
  }

  private static float[] rectified(float[] values) {
    Rows.clamp(values, 0, Float.MAX_VALUE, values, values.length);
    return values;
  }
}
