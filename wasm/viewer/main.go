//go:build js && wasm

// Command viewer paints scenes with Ebiten, in a frame of its own.
//
// It adds one function to the frame's window. layScene(scene, viewport) takes
// JSON, with "" for the same scene as before, and returns the JSON of the plot's
// frame. The next animation frame paints the drawing. Input is the page's business.
package main

import (
	"encoding/json"
	"syscall/js"

	"github.com/hajimehoshi/ebiten/v2"

	"corral/internal/draw/layout"
	"corral/internal/draw/scene"
)

type viewer struct {
	scene   scene.Scene
	drawing layout.Drawing
	painter *painter
}

func main() {
	v := &viewer{painter: newPainter()}
	js.Global().Set("layScene", js.FuncOf(func(_ js.Value, arguments []js.Value) any {
		frame, err := v.lay(arguments[0].String(), arguments[1].String())
		if err != nil {
			return nil
		}
		return string(frame)
	}))
	ebiten.SetTPS(ebiten.SyncWithFPS)
	ebiten.SetScreenClearedEveryFrame(false)
	if err := ebiten.RunGameWithOptions(v, &ebiten.RunGameOptions{InitUnfocused: true}); err != nil {
		js.Global().Get("console").Call("info", "Pictures are shown as SVG: "+err.Error())
	}
}

func (v *viewer) lay(sceneJSON, viewportJSON string) ([]byte, error) {
	if sceneJSON != "" {
		v.scene = scene.Scene{}
		if err := json.Unmarshal([]byte(sceneJSON), &v.scene); err != nil {
			return nil, err
		}
	}
	var viewport scene.Viewport
	if err := json.Unmarshal([]byte(viewportJSON), &viewport); err != nil {
		return nil, err
	}
	v.drawing = layout.Lay(v.scene, viewport)
	return json.Marshal(v.drawing.Frame)
}

func (v *viewer) Update() error { return nil }

func (v *viewer) Draw(screen *ebiten.Image) {
	v.painter.paint(screen, v.drawing, ebiten.Monitor().DeviceScaleFactor())
}

// Layout gives the screen one pixel for each of the device's.
func (v *viewer) Layout(width, height int) (int, int) {
	density := ebiten.Monitor().DeviceScaleFactor()
	return max(int(float64(width)*density), 1), max(int(float64(height)*density), 1)
}

// DrawFinalScreen copies the screen as it is. Ebiten's own way would blur it at a fractional density.
func (v *viewer) DrawFinalScreen(final ebiten.FinalScreen, screen *ebiten.Image, _ ebiten.GeoM) {
	final.DrawImage(screen, &ebiten.DrawImageOptions{Blend: ebiten.BlendCopy})
}
