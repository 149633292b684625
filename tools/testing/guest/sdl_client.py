#!/usr/bin/python3
# SPDX-License-Identifier: GPL-2.0-only
"""Shows photo.png in a full-screen window of SDL2, until it is told to quit."""

import pygame

pygame.display.init()
screen = pygame.display.set_mode((0, 0), pygame.FULLSCREEN)
photo = pygame.image.load("photo.png")
while not pygame.event.get(pygame.QUIT):
    screen.blit(photo, (0, 0))
    pygame.display.flip()
    pygame.time.wait(200)
