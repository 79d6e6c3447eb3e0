"""Work that is spread over Dask workers. Dask is imported only when a cluster is needed."""
