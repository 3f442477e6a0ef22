package frame

func (c *chooser) encloseTerms() error { return nil }
