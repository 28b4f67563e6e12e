package dev.fhekernel.examples;

import dev.fhekernel.FheKernel;
import dev.fhekernel.Secret;
import java.awt.image.BufferedImage;
import java.io.File;
import java.io.IOException;
import java.util.stream.IntStream;
import javax.imageio.ImageIO;

/** Finds the edges in an encrypted picture. Takes the PNG file to read, and the one to write. */
public final class ImageFilter {
  private ImageFilter() {}

  /** The squared Sobel gradient at the middle of nine pixels. The batch does all pixels at once. */
  @FheKernel(batch = true)
  static int edge(
      @Secret(
              shape = {3, 3},
              min = 0,
              max = 255)
          int[][] p) {
    int across = p[0][2] + 2 * p[1][2] + p[2][2] - p[0][0] - 2 * p[1][0] - p[2][0];
    int down = p[2][0] + 2 * p[2][1] + p[2][2] - p[0][0] - 2 * p[0][1] - p[0][2];
    return across * across + down * down;
  }

  public static void main(String[] arguments) throws IOException {
    BufferedImage picture = arguments.length == 2 ? ImageIO.read(new File(arguments[0])) : null;
    if (picture == null) {
      throw new IllegalArgumentException("Usage: ImageFilter IN.png OUT.png");
    }
    int width = picture.getWidth();
    int[][][] windows =
        IntStream.range(0, width * picture.getHeight())
            .mapToObj(i -> window(picture, i % width, i / width))
            .toArray(int[][][]::new);
    int[] edges =
        IntStream.of(EdgeKernel.run(windows))
            .map(squared -> (int) Math.min(255, Math.sqrt(squared)))
            .toArray();
    BufferedImage result =
        new BufferedImage(width, picture.getHeight(), BufferedImage.TYPE_BYTE_GRAY);
    result.getRaster().setPixels(0, 0, width, picture.getHeight(), edges);
    ImageIO.write(result, "png", new File(arguments[1]));
  }

  private static int[][] window(BufferedImage picture, int x, int y) {
    int[][] window = new int[3][3];
    for (int i = 0; i < 9; i++) {
      int color =
          picture.getRGB(
              within(x + i % 3 - 1, picture.getWidth()),
              within(y + i / 3 - 1, picture.getHeight()));
      window[i / 3][i % 3] = ((color >> 16 & 255) + (color >> 8 & 255) + (color & 255)) / 3;
    }
    return window;
  }

  private static int within(int coordinate, int length) {
    return Math.max(0, Math.min(length - 1, coordinate));
  }
}
