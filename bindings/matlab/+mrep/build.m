function build()
% build - compiles the library and the MEX gateway
%
% It needs Rust's cargo on the path, and a C compiler that mex can use. If the gateway
% is already loaded, the new one takes effect at the next start.

toolbox = fileparts(fileparts(mfilename('fullpath')));
root = fileparts(fileparts(toolbox));
target = getenv('CARGO_TARGET_DIR');
if isempty(target)
    target = fullfile(root, 'target');
end
[flags, libraries] = deal('', {fullfile('release', 'libmrep.a'), '-lpthread', '-ldl', '-lm'});
if ispc()
    [triple, libraries] = mrep.internal.windowsTarget(compilerName());
    [status, folder] = system(['rustc --print target-libdir --target ', triple]);
    if status == 0 && ~isfolder(strtrim(folder))
        error('mrep:build', 'the compiler of mex needs a Rust target: rustup target add %s', triple);
    end
    flags = [' --target ', triple];
end
cargo = 'cargo build --release --manifest-path "%s" --target-dir "%s"%s';
if system(sprintf(cargo, fullfile(root, 'Cargo.toml'), target, flags)) ~= 0
    error('mrep:build', 'cargo could not build the library; is Rust installed and on the path?');
end

sources = fullfile(toolbox, 'src', {'gateway.c', 'arguments.c', 'registry.c', 'interrupt.c'});
libraries{1} = fullfile(target, libraries{1});
inputs = [{['-I', fullfile(root, 'include')]}, sources, libraries];
output = fullfile(toolbox, ['mrep_mex.', mexext()]);
if exist('OCTAVE_VERSION', 'builtin')
    [text, status] = mkoctfile('--mex', '--strip', '-o', output, inputs{:});
    if status ~= 0
        error('mrep:build', 'the gateway did not compile: %s', text);
    end
else
    mex('-output', output, inputs{:});
end
rehash();
end

function name = compilerName()
if exist('OCTAVE_VERSION', 'builtin')
    name = 'MinGW';
else
    selected = mex.getCompilerConfigurations('C', 'Selected');
    name = strjoin({selected.Name}, ', ');
end
end
