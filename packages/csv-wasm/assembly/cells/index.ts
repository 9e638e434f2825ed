// The kernels that compare, group and pick rows of cells.
