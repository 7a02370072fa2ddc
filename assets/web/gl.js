// Thin wrappers of WebGL 2: programs, meshes, textures and render targets.

/** A program whose uniform blocks are filled by the names of their members. */
export class Program {
  #gl;
  #program;
  /** @type {{ buffer: WebGLBuffer, words: ArrayBuffer, members: { name: string, place: number, isWhole: boolean }[] }[]} */
  #blocks = [];

  /**
   * A texture goes to the unit with the number of its binding in WGSL.
   * @param {WebGL2RenderingContext} gl
   * @param {ProgramSource} sources
   */
  constructor(gl, sources) {
    const program = gl.createProgram();
    this.#gl = gl;
    this.#program = program;
    const shaders = [gl.VERTEX_SHADER, gl.FRAGMENT_SHADER].map((kind, stage) => {
      const shader = /** @type {WebGLShader} */ (gl.createShader(kind));
      gl.shaderSource(shader, sources[stage]);
      gl.compileShader(shader);
      gl.attachShader(program, shader);
      return shader;
    });
    gl.linkProgram(program);
    if (!gl.getProgramParameter(program, gl.LINK_STATUS)) {
      const logs = [...shaders.map((shader) => gl.getShaderInfoLog(shader)), gl.getProgramInfoLog(program)];
      throw new Error(`the graphics driver refused a shader: ${logs.join(" ").trim()}`);
    }
    gl.useProgram(program);
    for (let block = 0; block < gl.getProgramParameter(program, gl.ACTIVE_UNIFORM_BLOCKS); block++) {
      gl.uniformBlockBinding(program, block, block);
      const words = new ArrayBuffer(gl.getActiveUniformBlockParameter(program, block, gl.UNIFORM_BLOCK_DATA_SIZE));
      this.#blocks.push({ buffer: gl.createBuffer(), words, members: [] });
    }
    for (let index = 0; index < gl.getProgramParameter(program, gl.ACTIVE_UNIFORMS); index++) {
      const { name, type } = /** @type {WebGLActiveInfo} */ (gl.getActiveUniform(program, index));
      const [block, offset] = [gl.UNIFORM_BLOCK_INDEX, gl.UNIFORM_OFFSET].map(
        (what) => gl.getActiveUniforms(program, [index], what)[0],
      );
      if (block < 0) {
        gl.uniform1i(gl.getUniformLocation(program, name), Number(/binding_(\d+)/.exec(name)?.[1] ?? 0));
      } else {
        const member = name.replace(/^.*\.|_?(\[0\])?$/g, "");
        this.#blocks[block].members.push({ name: member, place: offset / 4, isWhole: type === gl.UNSIGNED_INT });
      }
    }
  }

  /**
   * Members that are not given are 0.
   * @param {Uniforms} view What the block of the camera holds.
   * @param {Uniforms} own What all others hold.
   */
  use(view, own) {
    const gl = this.#gl;
    gl.useProgram(this.#program);
    this.#blocks.forEach(({ buffer, words, members }, block) => {
      for (const { name, place, isWhole } of members) {
        const value = view[name] ?? own[name] ?? 0;
        (isWhole ? new Uint32Array(words) : new Float32Array(words)).set(
          typeof value === "number" ? [value] : value,
          place,
        );
      }
      gl.bindBufferBase(gl.UNIFORM_BUFFER, block, buffer);
      gl.bufferData(gl.UNIFORM_BUFFER, words, gl.DYNAMIC_DRAW);
    });
  }
}

/** Indexed triangles. */
export class Mesh {
  #gl;
  #array;
  #buffers;
  #count = 0;

  /**
   * @param {WebGL2RenderingContext} gl
   * @param {number} vectors How many vectors of three floats a vertex has. With none, it is one whole number.
   */
  constructor(gl, vectors) {
    this.#gl = gl;
    this.#array = gl.createVertexArray();
    this.#buffers = [gl.createBuffer(), gl.createBuffer()];
    this.#bind();
    gl.enableVertexAttribArray(0);
    if (vectors === 0) gl.vertexAttribIPointer(0, 1, gl.UNSIGNED_INT, 0, 0);
    for (let vector = 0; vector < vectors; vector++) {
      gl.enableVertexAttribArray(vector);
      gl.vertexAttribPointer(vector, 3, gl.FLOAT, false, 12 * vectors, 12 * vector);
    }
  }

  #bind() {
    const gl = this.#gl;
    gl.bindVertexArray(this.#array);
    gl.bindBuffer(gl.ARRAY_BUFFER, this.#buffers[0]);
    gl.bindBuffer(gl.ELEMENT_ARRAY_BUFFER, this.#buffers[1]);
  }

  /** @type {(vertices: Float32Array | Uint32Array, indices: Uint32Array) => this} */
  fill(vertices, indices) {
    const gl = this.#gl;
    this.#bind();
    gl.bufferData(gl.ARRAY_BUFFER, vertices, gl.STATIC_DRAW);
    gl.bufferData(gl.ELEMENT_ARRAY_BUFFER, indices, gl.STATIC_DRAW);
    this.#count = indices.length;
    return this;
  }

  draw() {
    const gl = this.#gl;
    gl.bindVertexArray(this.#array);
    if (this.#count > 0) gl.drawElements(gl.TRIANGLES, this.#count, gl.UNSIGNED_INT, 0);
  }
}

/**
 * Binds a new texture that is clamped at its sides.
 * @param {WebGL2RenderingContext} gl
 * @param {number} filter
 * @returns {WebGLTexture}
 */
export function newTexture(gl, filter) {
  const texture = gl.createTexture();
  gl.bindTexture(gl.TEXTURE_2D, texture);
  for (const which of [gl.TEXTURE_MIN_FILTER, gl.TEXTURE_MAG_FILTER]) gl.texParameteri(gl.TEXTURE_2D, which, filter);
  for (const axis of [gl.TEXTURE_WRAP_S, gl.TEXTURE_WRAP_T]) gl.texParameteri(gl.TEXTURE_2D, axis, gl.CLAMP_TO_EDGE);
  return texture;
}

/**
 * Fills the bound texture with a list, in rows of `width` texels.
 * @param {WebGL2RenderingContext} gl
 * @param {Uint32Array} words
 * @param {1 | 4} channels
 * @param {number} width
 */
export function fillList(gl, words, channels, width) {
  const rows = Math.max(Math.ceil(words.length / channels / width), 1);
  const padded = new Uint32Array(rows * width * channels);
  padded.set(words);
  const [inner, format] = channels === 1 ? [gl.R32UI, gl.RED_INTEGER] : [gl.RGBA32UI, gl.RGBA_INTEGER];
  gl.texImage2D(gl.TEXTURE_2D, 0, inner, width, rows, 0, format, gl.UNSIGNED_INT, padded);
}

/** An sRGB picture to draw into. The canvas itself would blend encoded colours, where the window blends light. */
export class Target {
  width = 0;
  height = 0;
  #gl;
  #samples;
  #framebuffers;
  #renderbuffers;
  #texture;

  /**
   * @param {WebGL2RenderingContext} gl
   * @param {number} samples
   */
  constructor(gl, samples) {
    this.#gl = gl;
    this.#samples = samples;
    this.#texture = newTexture(gl, gl.LINEAR);
    this.#framebuffers = [gl.createFramebuffer(), gl.createFramebuffer()];
    this.#renderbuffers = [gl.createRenderbuffer(), gl.createRenderbuffer()];
  }

  /** @type {(width: number, height: number) => void} */
  begin(width, height) {
    const gl = this.#gl;
    const [drawn, resolved] = this.#framebuffers;
    if (width !== this.width || height !== this.height) {
      this.width = width;
      this.height = height;
      gl.bindTexture(gl.TEXTURE_2D, this.#texture);
      gl.texImage2D(gl.TEXTURE_2D, 0, gl.SRGB8_ALPHA8, width, height, 0, gl.RGBA, gl.UNSIGNED_BYTE, null);
      gl.bindFramebuffer(gl.FRAMEBUFFER, resolved);
      gl.framebufferTexture2D(gl.FRAMEBUFFER, gl.COLOR_ATTACHMENT0, gl.TEXTURE_2D, this.#texture, 0);
      gl.bindFramebuffer(gl.FRAMEBUFFER, drawn);
      [
        [gl.SRGB8_ALPHA8, gl.COLOR_ATTACHMENT0],
        [gl.DEPTH_COMPONENT24, gl.DEPTH_ATTACHMENT],
      ].forEach(([format, attachment], place) => {
        gl.bindRenderbuffer(gl.RENDERBUFFER, this.#renderbuffers[place]);
        gl.renderbufferStorageMultisample(gl.RENDERBUFFER, this.#samples, format, width, height);
        gl.framebufferRenderbuffer(gl.FRAMEBUFFER, attachment, gl.RENDERBUFFER, this.#renderbuffers[place]);
      });
    }
    gl.bindFramebuffer(gl.FRAMEBUFFER, drawn);
    gl.viewport(0, 0, width, height);
  }

  /** Binds the finished picture as a texture, and the canvas as what is drawn into. */
  end() {
    const { width, height } = this;
    const gl = this.#gl;
    gl.bindFramebuffer(gl.DRAW_FRAMEBUFFER, this.#framebuffers[1]);
    gl.blitFramebuffer(0, 0, width, height, 0, 0, width, height, gl.COLOR_BUFFER_BIT, gl.NEAREST);
    gl.bindFramebuffer(gl.FRAMEBUFFER, null);
    gl.viewport(0, 0, gl.drawingBufferWidth, gl.drawingBufferHeight);
    gl.bindTexture(gl.TEXTURE_2D, this.#texture);
  }
}
