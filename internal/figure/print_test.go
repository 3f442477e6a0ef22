package figure

import (
	"encoding/xml"
	"errors"
	"io"
	"strings"
	"testing"

	"corral/internal/draw/scene"
	"corral/internal/draw/svg"
	"corral/internal/draw/tikz"
	"corral/internal/escape/textest"
)

const awkwardTitle = `=1 </title><img> \input{no} "$&%#_^~`

var sheet = scene.Viewport{Width: 456, Height: 430, Titled: true}

func printed(t *testing.T) (scenes []scene.Scene) {
	for _, text := range []string{repelling, inSpace, transient} {
		result := resultOf(t, text)
		result.Title = awkwardTitle
		scenes = append(scenes, prepare(t, result).Scene(View{}))
	}
	return scenes
}

func TestSVGKeepsTextAsText(t *testing.T) {
	for _, s := range printed(t) {
		texts, element := map[string]string{}, ""
		for decoder := xml.NewDecoder(strings.NewReader(svg.Render(s, sheet))); ; {
			token, err := decoder.Token()
			if errors.Is(err, io.EOF) {
				break
			} else if err != nil {
				t.Fatal(err)
			}
			if start, ok := token.(xml.StartElement); ok && start.Name.Local != "tspan" {
				if element = start.Name.Local; !strings.Contains(" svg title rect path text ", " "+element+" ") {
					t.Errorf("there is an element %s", element)
				}
			} else if data, ok := token.(xml.CharData); ok {
				texts[element] += string(data)
			}
		}
		if strings.TrimSpace(texts["title"]) != awkwardTitle || !strings.Contains(texts["text"], awkwardTitle) {
			t.Errorf("the texts are %q", texts)
		}
	}
}

func TestAThumbnailIsSmallAndWordless(t *testing.T) {
	for _, s := range printed(t) {
		if image := svg.Render(s, scene.Viewport{Width: 240, Height: 180, Thumbnail: true}); len(image) > 60_000 ||
			strings.Contains(image, "<text") || !strings.Contains(image, "<path") {
			t.Errorf("%d bytes for %s", len(image), s.Description)
		}
	}
}

func TestTikZCompiles(t *testing.T) {
	var body strings.Builder
	for _, s := range printed(t) {
		body.WriteString(`\noindent` + tikz.Render(s, sheet) + "\n")
	}
	pages := textest.Compile(t, textest.Document(`\usepackage{tikz}`, body.String()))
	for _, want := range []string{`</title><img>`, `\input{no}`, "outer set", "best found"} {
		if !strings.Contains(pages, want) {
			t.Errorf("the pages lack %s:\n%s", want, pages)
		}
	}
}
