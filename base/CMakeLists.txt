simbook_layer(base USES Threads::Threads)
