// The program of a worker thread, bundled beside the command's own.
import "@procflow/table/internal/worker";
