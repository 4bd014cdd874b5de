package org.stillwave.job.image;

import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.stillwave.content.Content;
import org.stillwave.format.Access;
import org.stillwave.format.Metadata;
import org.stillwave.format.Page;
import org.stillwave.format.Quantity;
import org.stillwave.pipeline.ImageParameters;
import org.stillwave.pipeline.ParsedRecipe;
import org.stillwave.pipeline.Pipeline;
import org.stillwave.pipeline.Removal;
import org.stillwave.raster.ImageTraits;
import org.stillwave.raster.Raster;
import org.stillwave.raster.Rect;
import org.stillwave.raster.SampleType;
import org.stillwave.raster.TileGrid;
import org.stillwave.storage.Input;

/**
 * One page on its way through a run, with all that a task needs to work on it.
 *
 * @param index its place in the file, from 0
 * @param tile the side of its tiles; 0 until they are laid out
 * @param staged its copy in scratch, once there is one
 * @param offered the saved parameters of other images, to be adapted to it in place of measuring
 * @param parameters empty until they are known; unfinished while it waits for its pool, or has only
 *     the noise of its series
 * @param removal what denoising took from it, once it is written
 */
public record PageJob(
    Input input,
    int index,
    Header header,
    Settings settings,
    int tile,
    Optional<ScratchImage> staged,
    List<ImageParameters> offered,
    Optional<ImageParameters> parameters,
    Removal removal)
    implements InputWork {

  /**
   * What the file says of the page; see {@link Page} and {@link Metadata#thematicBands}.
   *
   * @param traits with the bands of its neighbours
   * @param losses what its output will lack
   */
  public record Header(
      long address,
      ImageTraits traits,
      Quantity quantity,
      Optional<Integer> channel,
      Access access,
      int blockHeight,
      int shardSide,
      List<Integer> thematicBands,
      Neighbours neighbours,
      List<String> losses) {}

  /** Tells the pages of a run apart. */
  public record PageId(int input, int page) {}

  /** A page of an open file. */
  public static PageJob of(
      Input input,
      List<Page> pages,
      int index,
      Neighbours neighbours,
      List<String> losses,
      Settings settings) {
    Page page = neighbours.stack(pages, index);
    ImageTraits own = page.traits().withBands(page.traits().bands() - neighbours.bands());
    List<Integer> thematic = new ArrayList<>(page.metadata().thematicBands(own));
    neighbours.repeating(List.copyOf(thematic), own.bands()).forEach(thematic::add);
    Header header =
        new Header(
            page.address(),
            page.traits(),
            page.quantity(),
            page.channel(),
            page.access(),
            page.blockHeight(),
            page.shardSide(),
            thematic,
            neighbours,
            losses);
    return new PageJob(
        input,
        index,
        header,
        settings,
        0,
        Optional.empty(),
        List.of(),
        Optional.empty(),
        Removal.NONE);
  }

  public PageId key() {
    return new PageId(input.id(), index);
  }

  /** The page as it is read, with the bands of any neighbours. */
  public ImageTraits traits() {
    return settings.inputTraits(header.traits());
  }

  /** Likewise, without them. */
  public ImageTraits ownTraits() {
    return traits().withBands(traits().bands() - header.neighbours().bands());
  }

  /** What the pipeline gives, of which {@link #own} is written. */
  public ImageTraits resultTraits() {
    return settings.outputTraits(traits());
  }

  public ImageTraits outputTraits() {
    return settings.outputTraits(ownTraits());
  }

  /** A raster's bands that are the page's own. */
  public Raster own(Raster stacked) {
    return stacked.select(IntStream.range(0, ownTraits().bands()).toArray());
  }

  /**
   * The band of this page that has the place in time or depth which that band has in another page
   * of its series. The two differ at the ends of a stack, where the neighbours lie to one side.
   */
  public int bandInPlaceOf(int band, PageJob other) {
    int place = other.bandsInPageOrder().indexOf(band);
    return place < 0 ? band : bandsInPageOrder().get(place);
  }

  private List<Integer> bandsInPageOrder() {
    return header.neighbours().inPageOrder(index, ownTraits().bands());
  }

  public ParsedRecipe recipe() {
    return header.neighbours().extend(informed(settings.recipe()), ownTraits().bands());
  }

  /** A recipe that takes from the file what it would otherwise have to find out of the noise. */
  public ParsedRecipe informed(ParsedRecipe recipe) {
    return switch (header.quantity()) {
      case UNKNOWN -> recipe;
      case COHERENT_INTENSITY ->
          inPlaceOfAuto(inPlaceOfAuto(recipe, "noise", "speckle"), "speckle-units", "intensity");
    };
  }

  private static ParsedRecipe inPlaceOfAuto(ParsedRecipe recipe, String option, String value) {
    return recipe.isBlind() && "auto".equals(recipe.options().get(option))
        ? recipe.with(option, value)
        : recipe;
  }

  /** The bands, from 0, whose overviews take a sample of the image and not a mean. */
  public List<Integer> nearestBands() {
    return Stream.concat(
            header.thematicBands().stream(), knownParameters().copiedBands(traits()).stream())
        .distinct()
        .toList();
  }

  /** What is known of it before any pixel is read. */
  public ImageParameters start() {
    return pipeline().start(header.thematicBands());
  }

  /** What is known of it so far, from which measuring goes on. */
  public ImageParameters soFar() {
    return parameters.orElseGet(this::start);
  }

  /** What was done with a measured page other than plain denoising. */
  public List<String> notes() {
    return traits().continuousTone()
        ? Stream.concat(knownParameters().notes(header.traits()).stream(), removal.notes().stream())
            .toList()
        : List.of("pixels copied unchanged, as " + pipeline().copyReason().orElseThrow());
  }

  /** The doubts about a measured page's result. */
  public List<String> warnings() {
    List<String> warnings = new ArrayList<>(knownParameters().warnings());
    warnings.addAll(removal.warnings());
    knownParameters().corrections().hints().forEach(hint -> warnings.add(hint.advice()));
    warnings.addAll(header.losses());
    List<Integer> classes = knownParameters().content().classBands();
    SampleType output = outputTraits().type();
    if (!classes.isEmpty() && !output.holds(traits().type())) {
      warnings.add(
          "%s: %s may not hold every class; leave out --output-type"
              .formatted(Content.name(classes), output));
    }
    return warnings;
  }

  public Pipeline pipeline() {
    return new Pipeline(recipe(), traits());
  }

  public TileGrid tiles() {
    return TileGrid.of(header.traits().bounds(), tile);
  }

  public boolean fitsOneTile() {
    return Math.max(header.traits().width(), header.traits().height()) <= tile;
  }

  /** Whether a small window of it is cheap to read. */
  public boolean isReadByWindow() {
    return staged.isPresent() || header.access() == Access.WINDOWS;
  }

  /** The measure of work that tasks and waves are balanced by. */
  public long samples(Rect area) {
    return area.area() * header.traits().bands();
  }

  public long samples() {
    return samples(header.traits().bounds());
  }

  /** The parameters of a page that has been measured. */
  public ImageParameters knownParameters() {
    return parameters.orElseThrow();
  }

  public PageJob withTile(int side) {
    return new PageJob(input, index, header, settings, side, staged, offered, parameters, removal);
  }

  public PageJob withStaged(ScratchImage copy) {
    return new PageJob(
        input, index, header, settings, tile, Optional.of(copy), offered, parameters, removal);
  }

  public PageJob withParameters(ImageParameters known) {
    return new PageJob(
        input, index, header, settings, tile, staged, List.of(), Optional.of(known), removal);
  }

  public PageJob withOffered(List<ImageParameters> saved) {
    return new PageJob(input, index, header, settings, tile, staged, saved, parameters, removal);
  }

  public PageJob withRemoval(Removal made) {
    return new PageJob(input, index, header, settings, tile, staged, offered, parameters, made);
  }

  /** Refuses a page whose output cannot be made as asked. */
  public void requireWritable() throws IOException {
    ImageTraits output = outputTraits();

    boolean asked = settings.nodata().given() || output.type() != traits().type();
    if (asked && output.nodata() != null && !holdsNodata(output)) {
      throw new ImageFault(
          "%s cannot hold the nodata value %s; choose another --output-type or --nodata"
              .formatted(output.type(), output.nodata()));
    }
    if (!settings.noise().isNone() && !output.continuousTone()) {
      throw new ImageFault(
          "it is bilevel or has a palette; convert it to grey or RGB to add noise");
    }
  }

  private static boolean holdsNodata(ImageTraits traits) {
    Double declared = traits.nodata();
    double sample = traits.nodataSample();
    if (declared == null || traits.type().isFloat()) {
      return declared != null && Double.isFinite(sample) == Double.isFinite(declared);
    }
    return sample == Math.rint(sample) && sample >= traits.min() && sample <= traits.max();
  }

  /** Whether it must be decoded to scratch before tiles can be read from it. */
  public boolean needsStaging() {
    return !isReadByWindow() && !fitsOneTile();
  }
}
