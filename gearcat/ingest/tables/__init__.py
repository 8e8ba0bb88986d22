"""Pages to grids: columns of cells under their headers, with the captions around them."""
