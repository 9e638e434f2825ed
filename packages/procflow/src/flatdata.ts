#!/usr/bin/env node
import "@procflow/flatdata/bin";
