"""One module for each rule of the workflow, with `run(job: Job) -> Manifest`."""
