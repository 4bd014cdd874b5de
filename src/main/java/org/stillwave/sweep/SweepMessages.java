package org.stillwave.sweep;

import java.util.List;
import org.stillwave.job.Messages;

/** What the stages of a sweep send. */
public final class SweepMessages implements Messages {
  @Override
  public List<Class<?>> types() {
    return List.of(
        Measuring.Tile.class,
        Measuring.Partial.class,
        TileScoring.Tile.class,
        TileScoring.Tallies.class,
        Timing.Work.class,
        Timing.Costs.class,
        Showcase.Work.class,
        Showcase.Crops.class);
  }
}
