//go:build js && wasm

package main

import (
	"math"
	"strconv"
	"syscall/js"

	"github.com/hajimehoshi/ebiten/v2"

	"corral/internal/draw/layout"
)

// letters has the browser set each run of text once, and keeps its image. So the viewer
// carries no font, knows every script that the browser does, and matches the SVG.
type letters struct {
	context js.Value // of a 2D canvas
	known   map[lettering]*word
}

type lettering struct {
	text   string
	italic bool
	size   float64 // in the device's pixels
}

// A word is white type on a clear ground.
type word struct {
	image            *ebiten.Image
	margin, baseline int
	advance          float64
}

// mostWords bounds the memory that the ticks of a long session can take.
const mostWords = 2000

func newLetters() letters {
	canvas := js.Global().Get("document").Call("createElement", "canvas")
	return letters{canvas.Call("getContext", "2d", map[string]any{"willReadFrequently": true}), map[lettering]*word{}}
}

func (l letters) draw(screen *ebiten.Image, t layout.Text, density float64) {
	if len(l.known) > mostWords {
		for _, w := range l.known {
			w.image.Deallocate()
		}
		clear(l.known)
	}
	words, width := make([]*word, len(t.Runs)), 0.0
	for i, run := range t.Runs {
		size, _ := run.Metrics()
		key := lettering{run.Text, run.Italic, math.Round(2*size*t.Size*density) / 2}
		if l.known[key] == nil {
			l.known[key] = l.set(key)
		}
		words[i] = l.known[key]
		if !run.Lapped {
			width += words[i].advance
		}
	}
	pen := -t.Align * width
	for i, w := range words {
		_, rise := t.Runs[i].Metrics()
		var options ebiten.DrawImageOptions
		options.GeoM.Translate(math.Round(pen)-float64(w.margin), -math.Round(rise*t.Size*density)-float64(w.baseline))
		if t.Upwards {
			options.GeoM.Rotate(-math.Pi / 2)
		}
		options.GeoM.Translate(math.Round(t.At.X*density), math.Round(t.At.Y*density))
		options.ColorScale.ScaleWithColor(t.Color)
		screen.DrawImage(w.image, &options)
		if !t.Runs[i].Lapped {
			pen += w.advance
		}
	}
}

func (l letters) set(key lettering) *word {
	const widest = 4000 // what any graphics card can hold
	font := strconv.FormatFloat(key.size, 'f', 1, 64) + "px "
	if key.italic {
		font = "italic " + font + layout.MathFont
	} else {
		font += layout.TextFont
	}
	l.context.Set("font", font)
	w := &word{margin: int(key.size/4) + 1, baseline: int(1.1*key.size) + 1}
	w.advance = l.context.Call("measureText", key.text).Get("width").Float()
	width, height := min(int(w.advance)+2*w.margin, widest), w.baseline+int(0.4*key.size)+1
	if canvas := l.context.Get("canvas"); canvas.Get("width").Int() < width || canvas.Get("height").Int() < height {
		canvas.Set("width", 2*width)
		canvas.Set("height", 2*height)
		l.context.Set("font", font)
	}
	l.context.Call("clearRect", 0, 0, width, height)
	l.context.Call("fillText", key.text, w.margin, w.baseline)

	pixels := make([]byte, 4*width*height)
	js.CopyBytesToGo(pixels, l.context.Call("getImageData", 0, 0, width, height).Get("data"))
	for i := 0; i < len(pixels); i += 4 {
		alpha := pixels[i+3]
		pixels[i], pixels[i+1], pixels[i+2] = alpha, alpha, alpha
	}
	w.image = ebiten.NewImage(width, height)
	w.image.WritePixels(pixels)
	return w
}
