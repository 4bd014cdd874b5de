package org.stillwave.job;

import java.io.IOException;
import java.util.List;
import org.stillwave.storage.Input;

/** Measures and solves, and reports each image with its parameters. It writes no image. */
public record EstimateJob(Settings settings, Pool pool) {
  public void run(Run run, List<Input> inputs) throws IOException {
    List<Image> images = Tiling.layOut(run, Survey.images(run, inputs, settings));
    for (List<Image> wave :
        pool == Pool.COLLECTION ? List.of(images) : Waves.of(run.cluster(), images)) {
      Estimation.estimate(run, Staging.stage(run, wave), pool).forEach(run::measured);
      run.workspace().endWave();
    }
  }
}
