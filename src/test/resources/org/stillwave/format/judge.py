"""Compares copies with their originals as GDAL sees them.

Arguments are pairs of original and copy. Prints one line for each difference: the original's
path, a tab, and what differs.
"""
import sys

import numpy as np
from osgeo import gdal
from osgeo_utils.samples.validate_cloud_optimized_geotiff import validate

gdal.UseExceptions()
gdal.PushErrorHandler("CPLQuietErrorHandler")

# Two JPEG decoders may differ by this much in a sample.
JPEG_TOLERANCE = 2
# These describe how a file is stored, or its old pixels.
UNKEPT_DOMAINS = ("IMAGE_STRUCTURE", "SUBDATASETS", "DERIVED_SUBDATASETS",
                  "xml:gml.root-instance", "xml:CRSDictionary.gml")
UNKEPT_ITEMS = ("STATISTICS_", "TIFFTAG_MINSAMPLE", "TIFFTAG_MAXSAMPLE", "OVR_RESAMPLING_ALG",
                "EXIF_MakerNote", "EXIF_Interop", "METADATATYPE")
BAND_PROPERTIES = ("type", "description", "colorInterpretation", "noDataValue", "scale", "offset", "unit")


def pages(path):
    image = gdal.Open(path)
    if (image.GetMetadataItem("TIFFTAG_IMAGEDESCRIPTION") or "").startswith("Aperio"):
        return [image]
    return [gdal.Open(name) for name, _ in image.GetSubDatasets()] or [image]


def same_text(a, b):
    try:
        return np.allclose([float(x) for x in a.split()], [float(x) for x in b.split()], rtol=1e-12, atol=0)
    except ValueError:
        return a.strip() == b.strip()


def metadata(old, new, tiff_to_tiff):
    for domain in old.GetMetadataDomainList() or []:
        if domain.startswith("xml:") and domain not in UNKEPT_DOMAINS:
            before, after = ("".join("".join(x.GetMetadata(domain) or []).split()) for x in (old, new))
            if before != after:
                yield f"{domain} changed"
        elif domain not in UNKEPT_DOMAINS:
            for key, value in old.GetMetadata(domain).items():
                # PNG's gamma and chromaticities, and GDAL's digest of EXIF, have other forms in a TIFF.
                translated = key.startswith("EXIF_") and key != "EXIF_Orientation" or (
                    domain == "COLOR_PROFILE" and key != "SOURCE_ICC_PROFILE")
                if key.startswith(UNKEPT_ITEMS) or translated and not tiff_to_tiff:
                    continue
                kept = new.GetMetadataItem(key, domain)
                if not same_text(value, kept or ""):
                    yield f"item {domain}:{key} was {value[:60]!r}, is {(kept or '')[:60]!r}"
    yield from (f"stale {key}" for key in new.GetMetadata() if key.startswith("STATISTICS_"))


def same_crs(a, b):
    if a is None or b is None:
        return a is b
    options = ["IGNORE_DATA_AXIS_TO_SRS_AXIS_MAPPING=YES", "CRITERION=EQUIVALENT_EXCEPT_AXIS_ORDER_GEOGCRS"]
    return a.IsSame(b, options) or a.ExportToProj4() == b.ExportToProj4() != ""


def georeferencing(old, new):
    if not same_crs(old.GetSpatialRef(), new.GetSpatialRef()):
        yield f"CRS was {old.GetProjection()}, is {new.GetProjection()}"
    if not np.allclose(old.GetGeoTransform(), new.GetGeoTransform(), rtol=1e-14, atol=1e-12):
        yield f"transform was {old.GetGeoTransform()}, is {new.GetGeoTransform()}"
    before, after = ([(p.GCPPixel, p.GCPLine, p.GCPX, p.GCPY, p.GCPZ) for p in x.GetGCPs()] for x in (old, new))
    if before != after or before and not same_crs(old.GetGCPSpatialRef(), new.GetGCPSpatialRef()):
        yield "GCPs changed"


def palette(band, entries):
    table = band.GetColorTable()
    if table is None:
        return [(0, 0, 0), (255, 255, 255)] if band.GetMetadataItem("NBITS", "IMAGE_STRUCTURE") == "1" else None
    return [table.GetColorEntry(i)[:3] for i in range(min(entries, table.GetCount()))]


def band_differences(old, new, index, infos):
    a, b = old.GetRasterBand(index + 1), new.GetRasterBand(index + 1)
    before, after = (report["bands"][index] for report in infos)
    # A colour key gives each band its own nodata value; a TIFF holds it as a mask.
    keyed = old.GetMetadataItem("NODATA_VALUES")
    excused = {"noDataValue": keyed}
    # Only in a TIFF does GDAL take a band's unit from the vertical CRS.
    excused["unit"] = old.GetProjection().startswith("COMPD") and old.GetDriver().ShortName != new.GetDriver().ShortName
    # GDAL shows a bilevel TIFF as a palette of greys, and a bilevel PNG as grey.
    # It shows a TIFF's first band as grey where other formats leave that undefined.
    excused["colorInterpretation"] = a.GetMetadataItem("NBITS", "IMAGE_STRUCTURE") == "1" or (
        index == 0 and (before["colorInterpretation"], after["colorInterpretation"]) == ("Undefined", "Gray"))
    for key in BAND_PROPERTIES:
        if before.get(key) != after.get(key) and not excused.get(key):
            yield f"{key} was {before.get(key)}, is {after.get(key)}"
    for key in ("NBITS", "PIXELTYPE"):
        was, now = (x.GetMetadataItem(key, "IMAGE_STRUCTURE") for x in (a, b))
        if was != now and before["type"] != "Float32":
            yield f"{key} was {was}, is {now}"
    colours = palette(a, 65536)
    if colours and colours != palette(b, len(colours)):
        yield "palette changed"
    yield from metadata(a, b, False)
    x, y = a.ReadAsArray(), b.ReadAsArray()
    lossy = "JPEG" in (old.GetMetadataItem("COMPRESSION", "IMAGE_STRUCTURE") or "") or "lossy" in old.GetDescription()
    if not np.array_equal(x, y, equal_nan=x.dtype.kind == "f"):
        worst = np.abs(x.astype(float) - y).max()
        if not (lossy and worst <= JPEG_TOLERANCE):
            yield f"pixels differ by up to {worst}"
    masks = [band.GetMaskBand().ReadAsArray() > 0 for band in (a, b)]
    if not np.array_equal(*masks):
        yield "mask changed"


def info(image):
    """What gdalinfo -json prints. It complains of corners that are off the Earth, but goes on."""
    gdal.DontUseExceptions()
    report = gdal.Info(image, format="json", showMetadata=False, showColorTable=False)
    gdal.UseExceptions()
    return report


def page_differences(old, new):
    shapes = [(x.RasterXSize, x.RasterYSize, x.RasterCount) for x in (old, new)]
    if shapes[0] != shapes[1]:
        yield f"shape was {shapes[0]}, is {shapes[1]}"
        return
    yield from georeferencing(old, new)
    yield from metadata(old, new, old.GetDriver().ShortName == new.GetDriver().ShortName)
    infos = [info(old), info(new)]
    for index in range(old.RasterCount):
        yield from (f"band {index + 1}: {text}" for text in band_differences(old, new, index, infos))


def differences(original, copy):
    old, new = pages(original), pages(copy)
    if len(old) != len(new):
        yield f"had {len(old)} pages, has {len(new)}"
    for pair in zip(old, new):
        yield from page_differences(*pair)
    if len(new) == 1 and copy.endswith(".tif"):
        if new[0].GetMetadataItem("LAYOUT", "IMAGE_STRUCTURE") != "COG":
            yield "the layout is not COG"
        warnings, errors, _ = validate(copy, full_check=True)
        yield from warnings + errors


for original, copy in zip(sys.argv[1::2], sys.argv[2::2]):
    try:
        for difference in differences(original, copy):
            print(f"{original}\t{difference}")
    except RuntimeError as failure:
        print(f"{original}\tGDAL failed: {failure}")
