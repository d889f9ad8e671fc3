#!/bin/sh
# Makes the sample pictures with ImageMagick, so that no decoder here is tested against its own encoder.
set -eu
cd "$(dirname "$0")"

# Each is 11x3 and white, with black at (0,0), (1,0), (0,1) and (10,2). The colour-* ones have red at (8,1).
marks() {
    convert -size 11x3 "xc:$1" -fill black -draw 'point 0,0 point 1,0 point 0,1 point 10,2' -fill "$2" \
        -draw 'point 8,1' miff:-
}
save() {
    convert miff:- -strip "$@"
}
png() {
    save -define "png:color-type=$1" -define "png:bit-depth=$2" "$3"
}

marks white white | png 0 1 mono-1bit.png
marks white white | png 0 8 mono-grey.png
marks white white | png 0 16 mono-grey16.png
marks white white | save -monochrome bmp3:mono-1bit.bmp
marks white white | save mono-raw.pbm
marks white white | save -compress none mono-plain.pbm
marks white white | save -colorspace Gray -quality 100 mono-grey.jpg
marks none black | save -fill none -draw 'matte 8,1 point' -define png:color-type=4 mono-grey-alpha.png

marks white red | png 2 8 colour-rgb.png
marks white red | png 2 16 colour-rgb16.png
marks white red | png 3 2 colour-palette.png
marks white red | save -interlace PNG png24:colour-interlaced.png
marks none red | png 6 8 colour-alpha.png
marks none red | png 6 16 colour-alpha16.png
marks none red | save png8:colour-palette-alpha.png
marks white red | save -type TrueColor bmp3:colour-24bit.bmp
marks white red | save -type Palette bmp2:colour-os2.bmp
marks white red | save -type Palette -compress none bmp3:colour-4bit.bmp
marks white red | save -type Palette -compress RLE bmp3:colour-rle8.bmp
marks white red | save -type TrueColor -define bmp:subtype=RGB565 colour-565.bmp
marks none red | save -type TrueColorAlpha colour-alpha.bmp
marks white red | save -quality 100 colour-baseline.jpg
marks white red | save -quality 100 -interlace JPEG colour-progressive.jpg
marks white red | save -quality 100 -colorspace CMYK colour-cmyk.jpg

# Either side of mid-grey, which a 16-bit file taken for linear light would get wrong.
convert -size 1x1 'xc:gray(40%)' 'xc:gray(60%)' +append miff:- | png 0 16 greys16.png
