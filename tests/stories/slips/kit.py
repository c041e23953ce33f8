def say(desk, *commands):
    for command in commands:
        said = desk.enter(command)
    desk.catch_up()
    return said
