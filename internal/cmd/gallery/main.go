// Gallery solves and draws the examples for the site. From the project's root,
//
//	go run ./internal/cmd/gallery
//
// writes build/gallery.json and build/opening.json. A thumbnail's problem is solved once for each text,
// and kept in build/examples.
package main

import (
	"encoding/json"
	"fmt"
	"log"
	"os"

	"corral/engine"
	"corral/examples"
	"corral/internal/bridge"
	"corral/internal/draw/scene"
	"corral/internal/draw/svg"
	"corral/internal/explore"
	"corral/internal/figure"
)

// The sizes of a thumbnail, and of the page's picture on a laptop and on a phone.
var (
	thumbnailView = scene.Viewport{Width: 240, Height: 180, Thumbnail: true}
	wideView      = scene.Viewport{Width: 845, Height: 586}
	narrowView    = scene.Viewport{Width: 390, Height: 400}
)

// A drawing is one picture in both themes, as SVG.
type drawing struct {
	Light string `json:"light"`
	Dark  string `json:"dark"`
}

type card struct {
	Name   string `json:"name"`
	Title  string `json:"title"`
	Group  string `json:"group"`
	Notice string `json:"notice"`
	Source string `json:"source"`
	Tab    string `json:"tab,omitempty"`
	View   string `json:"view,omitempty"`
	Text   string `json:"text"`
	drawing
}

type opening struct {
	Text    string         `json:"text"`
	Caption string         `json:"caption"`
	Reading bridge.Reading `json:"reading"`
	Wide    drawing        `json:"wide"`
	Narrow  drawing        `json:"narrow"`
}

func main() {
	log.SetFlags(0)
	if err := run(); err != nil {
		log.Fatal("gallery: ", err)
	}
}

func run() error {
	all := examples.All()
	drawingCode, err := versionOf("corral/internal/cmd/gallery")
	if err != nil {
		return err
	}
	first, err := openingOf(all[0])
	if err != nil {
		return fmt.Errorf("%s: %w", all[0].Name, err)
	}
	cards := make([]card, len(all))
	for i, example := range all {
		thumbnail, err := cached(example.Name+".thumbnail", drawingCode+example.Text,
			func() (drawing, error) { return thumbnailOf(example) })
		if err != nil {
			return fmt.Errorf("%s: %w", example.Name, err)
		}
		cards[i] = card{example.Name, example.Title, example.Group, example.Notice, example.Source, example.Tab,
			example.View, example.Text, thumbnail}
	}
	if err := writeJSON("build/opening.json", first); err != nil {
		return err
	}
	return writeJSON("build/gallery.json", cards)
}

// openingOf solves again whenever the engine has changed, so that the first visit shows what this engine gives.
func openingOf(example examples.Example) (opening, error) {
	engineCode, err := versionOf("corral/engine")
	if err != nil {
		return opening{}, err
	}
	result, err := cached("opening", engineCode+example.Text, func() (*engine.Result, error) { return solve(example) })
	if err != nil {
		return opening{}, err
	}
	f, err := figure.New(result)
	if err != nil {
		return opening{}, err
	}
	picture := f.Scene(figure.View{})
	return opening{example.Text, figure.Typeset(result.Caption), bridge.Read(example.Text), draw(picture, wideView),
		draw(picture, narrowView)}, nil
}

func thumbnailOf(example examples.Example) (drawing, error) {
	if example.Tab == "sparsity" {
		return graphOf(example)
	}
	result, err := cached(fmt.Sprint(example.Name, ".result", engine.Format), example.Text,
		func() (*engine.Result, error) {
			log.Printf("Solving %s for its thumbnail", example.Name)
			return solve(example)
		})
	if err != nil {
		return drawing{}, err
	}
	f, err := figure.New(result)
	if err != nil {
		return drawing{}, err
	}
	return draw(f.Scene(figure.View{}), thumbnailView), nil
}

// graphOf draws the term sparsity graph that an example opens on.
func graphOf(example examples.Example) (drawing, error) {
	request := explore.Request{Text: example.Text}
	request.Panes.Terms = explore.Pane{thumbnailView.Width, thumbnailView.Height}
	response, err := new(explore.Service).Answer(request)
	if err != nil {
		return drawing{}, err
	}
	return draw(response.Terms, thumbnailView), nil
}

func solve(example examples.Example) (*engine.Result, error) {
	result, err := engine.Solve([]byte(example.Text), engine.Options{SkipEstimates: true})
	if err == nil {
		result.Certificate = nil
	}
	return result, err
}

func draw(picture scene.Scene, view scene.Viewport) drawing {
	light := svg.Render(picture, view)
	view.Dark = true
	return drawing{light, svg.Render(picture, view)}
}

func writeJSON(path string, value any) error {
	encoded, err := json.Marshal(value)
	if err != nil {
		return err
	}
	return os.WriteFile(path, encoded, 0o644)
}
