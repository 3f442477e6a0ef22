package main

import (
	"bytes"
	"compress/gzip"
	"encoding/base64"
	"flag"
	"fmt"
	"io/fs"
	"os"
	"strings"
)

var pageCommand = command{
	name: "page", operand: "RESULT",
	summary: "print one HTML file that shows a result, and works from disk",
	help: `
Prints one HTML file that holds the result file RESULT and all of Corral. It opens with no network,
checks the result, and can solve the problem again. The site is taken from dist/, as by "corral serve".

  corral page result.json > result.html`,
	define: func(*flag.FlagSet) action { return printPage },
}

func printPage(c *console, path string) error {
	result, err := c.readResult(path)
	if err != nil {
		return err
	}
	var file bytes.Buffer
	if err := result.Write(&file); err != nil {
		return err
	}
	site, err := findSite()
	if err != nil {
		return err
	}
	page, err := singleFile(os.DirFS(site), file.Bytes())
	if err != nil {
		return fmt.Errorf("the site in %s is incomplete: %w", site, err)
	}
	_, err = c.out.Write(page)
	return err
}

// singleFile fills the site's template, as web/src/share/single-file.ts does: each <!--pack NAME PATH-->
// becomes an element that holds that file, gzipped and in base 64.
func singleFile(site fs.FS, result []byte) ([]byte, error) {
	template, err := fs.ReadFile(site, "template.html")
	if err != nil {
		return nil, err
	}
	own := map[string][]byte{"result.json": result, "view.json": []byte("{}")}
	parts := strings.Split(string(template), "<!--pack ")
	page := []byte(parts[0])
	for _, part := range parts[1:] {
		marker, rest, _ := strings.Cut(part, "-->")
		name, path, _ := strings.Cut(marker, " ")
		content, ok := own[name]
		if !ok {
			if content, err = fs.ReadFile(site, path); err != nil {
				return nil, err
			}
		}
		page = fmt.Appendf(page, `<script type="application/gzip" data-packed="%s">%s</script>%s`, name, pack(content),
			rest)
	}
	return page, nil
}

func pack(content []byte) string {
	var packed bytes.Buffer
	writer := gzip.NewWriter(&packed)
	writer.Write(content) // a write to memory cannot fail
	writer.Close()
	return base64.StdEncoding.EncodeToString(packed.Bytes())
}
