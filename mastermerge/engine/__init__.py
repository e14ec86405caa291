"""The stages that carry a changed record through to its master: intake, linking, grouping, relating, building.

Each stage has two halves. `prepare` does the costly work from a snapshot, with no lock, in any process. `commit` writes
the result under the write lock, unless what it rests on has changed since the snapshot; then the item stays in the
queue and is done again. So any stage can be repeated, run twice at once, or killed.
"""
