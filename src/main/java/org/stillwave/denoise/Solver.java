package org.stillwave.denoise;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.stillwave.denoise.Parameters.Stage;
import org.stillwave.noise.Survey;
import org.stillwave.raster.ImageTraits;
import org.stillwave.shrink.NoiseLevels;
import org.stillwave.shrink.Solution;
import org.stillwave.shrink.Values;
import org.stillwave.stats.Statistics;

/**
 * The steps between passes. They read no pixels, so they serve a collection as they do an image.
 */
record Solver(Plan plan) {
  Parameters start(ImageTraits image) {
    List<Integer> bands = plan.bands().bands(image);
    List<Double> sigmas = plan.bands().hasSigma() ? plan.bands().sigmas(image) : List.of();
    List<Group> groups = new ArrayList<>();
    for (int i = 0; i < bands.size(); i++) {
      double sigma = sigmas.isEmpty() ? 0 : sigmas.get(i);
      groups.add(
          NoiseModelling.alone(new Group.Band(bands.get(i), Optional.empty()), sigma, sigma));
    }
    boolean mayRotate = bands.size() > 1 && plan.decorrelate() != Plan.Decorrelate.OFF;
    return new Parameters(
        plan.noise().mayStabilise() || mayRotate ? Stage.SURVEY : afterSurvey(), groups);
  }

  private Stage afterSurvey() {
    if (plan.knowsNoise()) {
      return Stage.METHOD;
    }
    return plan.method().needsNoiseToGather() ? Stage.NOISE : Stage.NOISE_AND_METHOD;
  }

  Parameters solve(Parameters known, Statistics merged) {
    Stage stage = known.stage();
    if (stage == Stage.SURVEY) {
      List<Group> groups = new ArrayList<>();
      for (List<Group> set : NoiseModelling.sets(known.groups())) {
        Survey survey = new Survey(merged.within(PatchSampling.scope(set)));
        groups.addAll(new NoiseModelling(plan).afterSurvey(set, survey));
      }
      return new Parameters(afterSurvey(), groups);
    }
    List<Group> groups = known.groups().stream().map(g -> solve(stage, g, merged)).toList();
    return rescaled(groups)
        .orElse(new Parameters(stage.measuresMethod() ? Stage.COMPLETE : Stage.METHOD, groups));
  }

  /** A fresh start at a better scale, if some noise has proved too large or small for floats. */
  Optional<Parameters> rescaled(List<Group> measured) {
    List<Group> groups =
        measured.stream()
            .map(
                g ->
                    g.rotation().isPresent()
                        ? g
                        : NoiseModelling.alone(g.bands().get(0), g.stabilisedSigma(0), 0))
            .toList();
    return rotations(groups) > rotations(measured)
        ? Optional.of(new Parameters(afterSurvey(), groups))
        : Optional.empty();
  }

  private static long rotations(List<Group> groups) {
    return groups.stream().filter(group -> group.rotation().isPresent()).count();
  }

  Group solve(Stage stage, Group group, Statistics merged) {
    List<Channel> channels =
        new ArrayList<>(
            stage.measuresNoise()
                ? new NoiseModelling(plan).measured(group, merged)
                : group.channels());
    for (int k = 0; stage.measuresMethod() && k < channels.size(); k++) {
      NoiseLevels noise = channels.get(k).levels(plan.strength());
      Solution solution = plan.method().solve(merged.within(group.scope(k)), noise);
      channels.set(k, channels.get(k).withSolution(solution));
    }
    return group.withChannels(channels);
  }

  /** Throws unless saved parameters have the bands of {@code start} and the shape of a solution. */
  void check(Parameters saved, Parameters start) {
    if (!saved.complete()) {
      throw new RecipeException("the parameters are unfinished; estimate them again");
    }
    if (!saved.bands().equals(start.bands())) {
      throw new RecipeException(
          "the parameters are for bands " + fromOne(saved) + ", not for " + fromOne(start));
    }
    Solution expected = plan.method().solve(Statistics.empty(), NoiseLevels.white(1));
    for (Group group : saved.groups()) {
      for (Channel channel : group.channels()) {
        check(channel.solution(), expected);
      }
    }
  }

  private void check(Solution saved, Solution expected) {
    if (!saved.parts().keySet().equals(expected.parts().keySet())) {
      throw new RecipeException("the parameters are for other subbands than this recipe's");
    }
    expected.parts().forEach((name, values) -> check(name, saved.of(name), values));
  }

  private void check(String subband, Values saved, Values expected) {
    if (!saved.numbers().keySet().equals(expected.numbers().keySet())) {
      throw new RecipeException(
          "subband " + subband + " of the parameters must have " + expected.numbers().keySet());
    }
    if (expected.numbers().containsKey(Values.WINDOW)) {
      int window = (int) saved.get(Values.WINDOW);
      int widest = plan.method().widestWindow();
      if (window % 2 == 0 || window > widest || window < Math.min(3, widest)) {
        throw new RecipeException(
            "subband "
                + subband
                + " of the parameters has a window of "
                + window
                + ", which this recipe cannot use");
      }
    }
  }

  private static List<Integer> fromOne(Parameters parameters) {
    return parameters.bands().stream().map(band -> band + 1).toList();
  }
}
