# Lets entrants hand in code:
#   docker compose -f docker/compose.yaml -f docker/submissions.yaml up
services:
  arena:
    # With a name of its own, it is built even if the small image is there already.
    image: snakepit-languages
    build:
      target: languages
    environment:
      SNAKEPIT_SUBMISSIONS: "true"
    # The sandbox needs no capability, so cap_drop stays. Bots are built and run in /tmp, so if you
    # set read_only, also add a tmpfs of "/tmp:exec". Without that option, Docker mounts it noexec.
    security_opt: ["no-new-privileges:true"]
