/** The arena's allocator. The memory may hold anything, and is never freed. */
export declare function allocate(bytes: usize): usize;
