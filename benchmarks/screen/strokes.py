from PIL import Image, ImageDraw


def main():
    image = Image.new("P", (640, 480), 15)
    draw, position = ImageDraw.Draw(image), (0, 0)
    for i in range(1, 100_001):
        end = i * 37 % 640, i * 91 % 479
        draw.line((position, end), 12)
        position = end
    for i in range(1, 1_000_001):
        draw.point((i * 2 % 640, i % 479), 9)
    print(sum(image.getpixel((i, i % 480)) for i in range(640)))


main()
