"""Writes ordinary files of many kinds into a folder, with GDAL, tiffcp, tifffile and Pillow."""
import os
import subprocess
import sys

import numpy as np
import tifffile
from osgeo import gdal, gdal_array, osr
from PIL import Image, ImageCms, PngImagePlugin

gdal.UseExceptions()
gdal.PushErrorHandler("CPLQuietErrorHandler")
os.chdir(sys.argv[1])
random = np.random.default_rng(1)
PROFILE = ImageCms.ImageCmsProfile(ImageCms.createProfile("sRGB")).tobytes()
GRID = (500000, 30, 0, 4100000, 0, -30)
RPC = {f"{name}_{part}": str(10.5 + i) for i, name in enumerate(("LINE", "SAMP", "LAT", "LONG", "HEIGHT"))
       for part in ("OFF", "SCALE")}
RPC.update({f"{axis}_{part}_COEFF": " ".join(str(i / 8 + 1) for i in range(20))
            for axis in ("LINE", "SAMP") for part in ("NUM", "DEN")})


def pixels(dtype="uint8", bands=1, bits=None, size=(67, 93)):
    """Waves and noise over most of the type's range, with one flat corner."""
    y, x = np.indices(size)
    unit = np.array([0.5 + 0.4 * np.sin(x / 9 + b) * np.cos(y / 7) for b in range(bands)])
    unit += random.uniform(-0.09, 0.09, unit.shape)
    unit[:, :20, :30] = 0
    if np.dtype(dtype).kind == "f":
        return (unit * 2000 - 999).astype(dtype)
    low, high = (0, 2 ** bits) if bits else (np.iinfo(dtype).min, np.iinfo(dtype).max)
    return (low + unit * (float(high) - low)).astype(dtype)


def crs(text):
    reference = osr.SpatialReference()
    reference.SetFromUserInput(text)
    reference.SetAxisMappingStrategy(osr.OAMS_TRADITIONAL_GIS_ORDER)
    return reference


def write(name, data, options="", *edits):
    image = gdal.GetDriverByName("MEM").CreateCopy("", gdal_array.OpenArray(data))
    for edit in edits:
        edit(image)
    driver = {"png": "PNG", "jpg": "JPEG", "jp2": "JP2OpenJPEG", "j2k": "JP2OpenJPEG"}.get(name[-3:], "GTiff")
    gdal.GetDriverByName("COG" if "cog" in name else driver).CreateCopy(name, image, options=options.split())


def placed(text="EPSG:32611", grid=GRID):
    return lambda image: (image.SetSpatialRef(crs(text)), image.SetGeoTransform(grid))


def nodata(value):
    return lambda image: [image.GetRasterBand(b + 1).SetNoDataValue(value) for b in range(image.RasterCount)]


def item(key, value):
    return lambda image: image.SetMetadataItem(key, value)


def control_points(image):
    image.SetGCPs([gdal.GCP(10 + x / 99, 50 - y / 99, x, x, y) for x in (0.5, 90) for y in (1, 60)], crs("EPSG:4326"))


def rpc(image):
    image.SetMetadata(RPC, "RPC")


def described(image):
    image.SetMetadata({"NOTE": "a < b & \"c\" &amp; été", "TIFFTAG_IMAGEDESCRIPTION": "river"})
    image.SetMetadata({"CLOUDS": "3"}, "IMAGERY")
    for b in range(image.RasterCount):
        band = image.GetRasterBand(b + 1)
        band.SetDescription(f"B{b} <red>")
        band.SetScale(0.01)
        band.SetOffset(-b)
        band.SetUnitType("K")
        band.SetMetadata({"WAVELENGTH": str(400 + b), "STATISTICS_MEAN": "5"})


def masked(image):
    image.CreateMaskBand(gdal.GMF_PER_DATASET)
    y, x = np.indices((image.RasterYSize, image.RasterXSize))
    image.GetRasterBand(1).GetMaskBand().WriteArray((x > y // 2 + 5).astype("uint8") * 255)


def paletted(image):
    table = gdal.ColorTable()
    for i in range(256):
        table.SetColorEntry(i, (i, 255 - i, i * 7 % 256, 255))
    image.GetRasterBand(1).SetColorTable(table)


def sample_types():
    codecs = ["LZW", "DEFLATE", "ZSTD"]
    for i, dtype in enumerate(("uint8", "uint16", "int16", "uint32", "int32", "float32", "float64")):
        for j, order in enumerate(("LITTLE", "BIG")):
            for k, shape in enumerate(("INTERLEAVE=BAND TILED=YES BLOCKXSIZE=32 BLOCKYSIZE=16", "BLOCKYSIZE=9")):
                for predictor in (1, 2, 3) if "float" in dtype else (1, 2):
                    write(f"{dtype}-{order}-{k}-p{predictor}.tif", pixels(dtype, 3),
                          f"COMPRESS={codecs[(i + j + k) % 3]} PREDICTOR={predictor} ENDIANNESS={order} {shape}")
        write(f"{dtype}-raw.tif", pixels(dtype, 2), "ENDIANNESS=BIG BIGTIFF=YES BLOCKYSIZE=67")
    for bits in (1, 3, 7, 9, 12, 15, 17, 24, 31):
        dtype = "uint8" if bits < 8 else "uint16" if bits < 16 else "uint32"
        write(f"bits{bits}.tif", pixels(dtype, 2, bits), f"NBITS={bits} COMPRESS=PACKBITS")
        write(f"bits{bits}-big.tif", pixels(dtype, 2, bits), f"NBITS={bits} ENDIANNESS=BIG INTERLEAVE=BAND TILED=YES")
    write("float16.tif", pixels("float32", 2) / 1e6, "NBITS=16 COMPRESS=DEFLATE PREDICTOR=3")
    write("float16-big.tif", pixels("float32"), "NBITS=16 ENDIANNESS=BIG")
    write("signed-byte.tif", pixels(), "PIXELTYPE=SIGNEDBYTE", nodata(-128))
    for interleave in ("PIXEL", "BAND"):
        write(f"huge-tiles-{interleave}.tif", pixels("uint16", 2, size=(40, 4200)),
              f"TILED=YES BLOCKXSIZE=4096 BLOCKYSIZE=2064 COMPRESS=ZSTD PREDICTOR=2 INTERLEAVE={interleave}")
    write("many-bands.tif", pixels("int16", 224, size=(20, 30)), "COMPRESS=LZW")
    for name, value in (("nan", np.nan), ("lowest", -3.4028234663852886e38), ("inf", -np.inf), ("tenth", 0.1)):
        data = pixels("float32", size=(600, 70))
        data[:, :300] = value
        write(f"sparse-{name}.tif", data, "SPARSE_OK=YES TILED=YES", nodata(value))
    write("sparse-zero.tif", pixels("uint16", 2, size=(67, 30)), "SPARSE_OK=YES BLOCKYSIZE=4 INTERLEAVE=BAND")


def colours():
    write("white.tif", pixels(), "PHOTOMETRIC=MINISWHITE")
    write("white16.tif", pixels("uint16"), "PHOTOMETRIC=MINISWHITE")
    write("palette.tif", pixels(), "COMPRESS=LZW", paletted, nodata(0))
    write("alpha.tif", pixels("uint16", 4), "PHOTOMETRIC=RGB ALPHA=YES")
    write("premultiplied.tif", pixels(bands=4), "PHOTOMETRIC=RGB ALPHA=PREMULTIPLIED")
    write("infrared.tif", pixels(bands=4), "PHOTOMETRIC=RGB ALPHA=UNSPECIFIED")
    write("cmyk.tif", pixels(bands=4, size=(600, 530)), "PHOTOMETRIC=CMYK COMPRESS=LZW")
    write("colour-key.tif", pixels(bands=3), "", item("NODATA_VALUES", "0 0 0"))
    for name, bands, options in (("grey", 1, "BLOCKYSIZE=16"), ("rgb", 3, "TILED=YES"), ("four", 4, ""),
                                 ("planar", 3, "INTERLEAVE=BAND"), ("two", 2, "JPEGTABLESMODE=0"),
                                 ("ycbcr", 3, "PHOTOMETRIC=YCBCR BLOCKYSIZE=32")):
        write(f"jpeg-{name}.tif", pixels(bands=bands), "COMPRESS=JPEG " + options)
    Image.fromarray(pixels(bands=3).transpose(1, 2, 0)).convert("YCbCr").save("ycbcr.tif")
    for codec in ("CCITTRLE", "CCITTFAX3", "CCITTFAX4"):
        write(f"{codec}.tif", pixels(bits=1, size=(50, 3001)) * (np.arange(3001) % 2900 < 200).astype("uint8"),
              f"NBITS=1 COMPRESS={codec}")
    for name, options in (("g3-2d", "-c g3:2d"), ("g3-fill", "-c g3:2d:fill -f lsb2msb"), ("g4-tiles", "-c g4 -t"),
                          ("lzw-reversed", "-c lzw -f lsb2msb"), ("raw-reversed", "-c none -f lsb2msb")):
        subprocess.run(["tiffcp", *options.split(), "CCITTFAX4.tif", name + ".tif"], check=True)


def georeferencing():
    point = item("AREA_OR_POINT", "Point")
    for extension in ("tif", "png", "jpg", "jp2"):
        exact = "REVERSIBLE=YES QUALITY=100" if extension == "jp2" else ""
        write(f"described.{extension}", pixels(bands=3), exact + " WRITE_METADATA=YES" * bool(exact), placed(), described)
        write(f"gcps.{extension}", pixels(), exact, control_points)
        write(f"rpc.{extension}", pixels(), exact, rpc)
        write(f"point.{extension}", pixels(), exact, placed(), point)
        write(f"rotated.{extension}", pixels(), exact, placed("EPSG:4326", (10, 0.01, 0.002, 50, 0.001, -0.01)))
        write(f"nodata.{extension}", pixels(bands=3), exact, nodata(0))
        write(f"custom.{extension}", pixels(), exact, placed("+proj=laea +lat_0=45 +lon_0=9 +ellps=intl"))
    write("gcps-point.tif", pixels(), "", control_points, point)
    write("south-up.tif", pixels(), "", placed(grid=(500000, 30, 0, 4100000, 0, 30)))
    write("heights.tif", pixels(), "", placed("EPSG:32611+5773"))
    write("baseline.tif", pixels(bands=2), "PROFILE=BASELINE RPB=YES", placed(), described, rpc, nodata(0))
    write("rpc-text.tif", pixels(), "PROFILE=BASELINE RPCTXT=YES", rpc)
    for name, option in (("world.tif", "PROFILE=BASELINE TFW=YES"), ("world.png", "WORLDFILE=YES"),
                         ("world.jpg", "WORLDFILE=YES")):
        write(name, pixels(), option, placed(grid=(5e5, 30, 2, 4e6, 1, -30)))
        os.remove(name + ".aux.xml")
    for i, text in enumerate((
            "+proj=robin +datum=WGS84", "+proj=sinu +R=6371007.181", "+proj=moll +lon_0=10 +datum=WGS84",
            "+proj=aea +lat_0=23 +lon_0=-96 +lat_1=29.5 +lat_2=45.5 +datum=WGS84",
            "+proj=lcc +lat_0=40 +lon_0=-97 +lat_1=33 +lat_2=45 +x_0=9000 +datum=NAD83 +units=us-ft",
            "+proj=stere +lat_0=-90 +lat_ts=-70 +lon_0=5 +datum=WGS84", "+proj=merc +lat_ts=20 +ellps=GRS80",
            "+proj=tmerc +lon_0=9 +k=0.9999 +x_0=1000 +ellps=bessel +towgs84=598,73,418",
            "+proj=utm +zone=33 +south +ellps=clrk66", "+proj=longlat +R=3396190")):
        write(f"projection{i}.tif", pixels(size=(4, 4)), "", placed(text, (10, 0.1, 0, 50, 0, -0.1)))
    write("statistics.tif", pixels(), "", placed())
    gdal.Info("statistics.tif", stats=True)
    write("mask-beside.tif", pixels(bands=3), "", masked)
    gdal.SetConfigOption("GDAL_TIFF_INTERNAL_MASK", "YES")
    write("mask-inside.tif", pixels(bands=3), "COMPRESS=LZW", masked)
    write("mask-cog.tif", pixels(size=(1100, 1030)), "", masked, placed())
    write("mask-appended.jpg", pixels(bands=3), "", masked)


def other_formats():
    for bands in (1, 2, 3, 4):
        write(f"deep{bands}.png", pixels("uint16", bands))
    write("grey-key.png", pixels("uint16"), "", nodata(0))
    write("progressive.jpg", pixels(bands=3), "PROGRESSIVE=YES COMMENT=hello")
    exact = "REVERSIBLE=YES QUALITY=100 "
    write("tiles.jp2", pixels("uint16", 3, size=(150, 210)), exact + "BLOCKXSIZE=64 BLOCKYSIZE=48 TILEPARTS=RESOLUTIONS "
          "RESOLUTIONS=3 PLT=YES TLM=YES", placed())
    write("signed.jp2", pixels("int16"), exact + "PROGRESSION=RPCL SOP=YES EPH=YES")
    write("bits12.jp2", pixels("uint16", bits=12), exact + "NBITS=12 GeoJP2=NO", placed())
    write("gml-degrees.jp2", pixels(), exact + "GeoJP2=NO", placed("EPSG:4326", (10, 0.01, 0, 50, 0, -0.02)))
    write("gml2.jp2", pixels(), exact + "GeoJP2=NO GMLJP2V2_DEF=YES", placed())
    write("alpha.jp2", pixels(bands=4), exact + "ALPHA=YES 1BIT_ALPHA=NO")
    write("palette.jp2", pixels(), exact, paletted)
    write("bare.j2k", pixels(bands=3), exact + "CODEC=J2K")
    write("lossy.jp2", pixels(bands=3, size=(300, 260)), "QUALITY=5,20,40 RESOLUTIONS=5")
    write("lossy-tiles.jp2", pixels("uint16", bits=12, size=(301, 263)), "BLOCKXSIZE=100 BLOCKYSIZE=75 RESOLUTIONS=4")
    rgb = Image.fromarray(pixels(bands=3).transpose(1, 2, 0))
    exif = Image.Exif()
    exif.update({274: 8, 271: "Maker"})
    for subsampling in (0, 1, 2):
        rgb.save(f"sampled{subsampling}.jpg", subsampling=subsampling, dpi=(300, 300), icc_profile=PROFILE, exif=exif)
    rgb.convert("CMYK").save("inks.jpg")
    texts = PngImagePlugin.PngInfo()
    texts.add_text("Title", "river " * 50, zip=True)
    texts.add_itxt("Creation Time", "été")
    rgb.save("texts.png", pnginfo=texts, dpi=(300, 300), icc_profile=PROFILE)
    holes = rgb.convert("RGBA")
    holes.putalpha(rgb.convert("L").point(lambda value: 255 * (value > 128)))
    holes.quantize(50).save("holes.png")
    rgb.save("key.png", transparency=rgb.getpixel((40, 40)))
    rgb.save("scan.tif", save_all=True, append_images=[rgb.convert("1"), rgb.convert("L").resize((30, 20))],
             compression="tiff_lzw", dpi=(600, 600), description="three pages")
    stack = pixels("uint16", 6)
    tifffile.imwrite("imagej.tif", stack, imagej=True, byteorder=">", metadata={"axes": "ZYX", "Info": "a stack"})
    tifffile.imwrite("pyramid.ome.tif", stack, tile=(32, 32), compression="zlib", predictor=True, photometric="minisblack")
    tifffile.imwrite("turned.tif", stack[0], extratags=[(274, "H", 1, 6)], software="Scan 1", datetime=True)


sample_types()
colours()
georeferencing()
other_formats()
