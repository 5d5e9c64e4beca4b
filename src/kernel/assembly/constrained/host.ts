/** The arena's allocator. The memory is not initialised, and is never freed. */
export declare function allocate(bytes: usize): usize;
