// The kernels that turn the text of cells into typed values.
