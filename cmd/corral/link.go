package main

import (
	"flag"
	"fmt"
	"net/url"
	"path"
	"strings"

	"corral/engine"
	"corral/internal/link"
)

var linkCommand = command{
	name: "link", operand: "FILE",
	summary: "print a link that opens the problem on the page",
	help: `
Prints the short link that Share gives for the problem in FILE. It states the settings, defaults
too, so that it asks the same in later releases.

  corral link vanderpol.txt --set degree=16 --base https://example.org/corral/`,
	define: func(flags *flag.FlagSet) action {
		options := problemFlags(flags)
		base := flags.String("base", fmt.Sprintf("http://127.0.0.1:%d/", defaultPort),
			"link to the site at `URL`, and not to that of \"corral serve\"")
		return func(c *console, path string) error { return printLink(c, path, *base, *options) }
	},
}

func printLink(c *console, path, base string, options engine.Options) error {
	site, err := siteAddress(base)
	if err != nil {
		return err
	}
	text, err := c.readProblem(path)
	if err != nil {
		return err
	}
	plan, err := engine.Inspect(text, options)
	if err != nil {
		return c.explain(path, err)
	}
	c.place(path, "note: ", plan.Notices)
	code, err := link.Pack(link.Content{Text: plan.Problem})
	if err != nil {
		return err
	}
	c.say("%s", site+link.Marker+code)
	return nil
}

// siteAddress returns the address of the page as the page itself writes it: a folder ends in a slash, with no
// index.html.
func siteAddress(base string) (string, error) {
	site, err := url.Parse(base)
	if err != nil || site.Scheme != "file" && (site.Host == "" || site.Scheme != "http" && site.Scheme != "https") {
		return "", fmt.Errorf("--base must be a whole address, such as https://example.org/corral/, and is %q", base)
	}
	site.Fragment = ""
	switch name := site.Path[strings.LastIndex(site.Path, "/")+1:]; {
	case name == "index.html":
		site.Path = strings.TrimSuffix(site.Path, name)
	case path.Ext(name) != ".html" && !strings.HasSuffix(site.Path, "/"):
		site.Path += "/"
	}
	return site.String(), nil
}
