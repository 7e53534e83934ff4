function build()
% build - compiles the MEX gateway, and in a checkout the library too
%
% It needs a C compiler that mex can use. A released folder has the library inside, and a
% checkout needs Rust's cargo on the path. If the gateway is already loaded, the new one
% takes effect at the next start.

toolbox = fileparts(fileparts(mfilename('fullpath')));
[triple, libraries, forMex] = platform();
if isfolder(fullfile(toolbox, 'lib'))
    [root, target] = deal(toolbox, fullfile(toolbox, 'lib'));
    if ~isfile(fullfile(target, libraries{1}))
        error('mrep:build', ['this folder is for another platform or compiler: it has no %s. ', ...
              'Take the folder that suits them, or build from a checkout.'], ...
              fullfile('lib', libraries{1}));
    end
else
    root = fileparts(fileparts(toolbox));
    target = buildLibrary(root, triple);
end
libraries{1} = fullfile(target, libraries{1});

sources = dir(fullfile(toolbox, 'src', '*.c'));
inputs = [{['-I', fullfile(root, 'include')]}, fullfile(toolbox, 'src', {sources.name})];
[scratch, name] = deal(tempname(), ['mrep_mex.', mexext()]);
mkdir(scratch);
cleanup = onCleanup(@() removeScratch(scratch));
if isOctave()
    [text, status] = mkoctfile('--mex', '--strip', '-o', fullfile(scratch, name), ...
                               inputs{:}, libraries{:});
    if status ~= 0
        error('mrep:build', 'the gateway did not compile: %s', text);
    end
else
    linked = forMex(libraries);
    mex('-output', fullfile(scratch, name), inputs{:}, linked{:});
end
if isOctave() && mislocked('mrep_mex')
    keepDate(fullfile(toolbox, name), fullfile(scratch, name));
end
install(fullfile(toolbox, name), fullfile(scratch, name));
rehash();
end

function [triple, libraries, forMex] = platform()
% The Rust target that this host can link, or '' for the machine's own, and what to link.
if ispc()
    [triple, libraries, forMex] = mrep.internal.windowsTarget(compilerName());
    return
end
triple = '';
if ismac()
    % An Intel MATLAB also runs on Apple silicon, where cargo would build for ARM.
    triple = 'aarch64-apple-darwin';
    if ~isempty(regexp(computer('arch'), 'maci64|x86_64', 'once'))
        triple = 'x86_64-apple-darwin';
    end
end
libraries = {fullfile(triple, 'release', 'libmrep.a'), '-lpthread', '-ldl', '-lm'};
forMex = @(found) found;
end

function target = buildLibrary(root, triple)
target = getenv('CARGO_TARGET_DIR');
if isempty(target)
    target = fullfile(root, 'target');
end
flags = '';
if ~isempty(triple)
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
end

function keepDate(loaded, built)
% Octave closes a loaded gateway whose file has become newer, and that would free every set.
if isfile(loaded) && system(sprintf('touch -r "%s" "%s"', loaded, built)) ~= 0
    error('mrep:build', 'could not replace the loaded gateway: restart Octave, and build again');
end
end

function install(output, built)
% Windows can rename a MEX file that is loaded, but can't overwrite or delete it. Such a
% file stays under its new name until a later build.
if isfile(output)
    [~, suffix] = fileparts(tempname());
    move(output, [output, '.old-', suffix]);
end
move(built, output);
state = warning('off', 'all');
for old = dir([output, '.old-*'])'
    delete(fullfile(old.folder, old.name));
end
warning(state);
end

function move(from, to)
[done, message] = movefile(from, to);
if ~done
    error('mrep:build', 'could not move %s to %s: %s', from, to, message);
end
end

function removeScratch(folder)
if isOctave()
    confirm_recursive_rmdir(false, 'local');
end
rmdir(folder, 's');
end

function name = compilerName()
if isOctave()
    name = 'MinGW';
else
    selected = mex.getCompilerConfigurations('C', 'Selected');
    name = strjoin({selected.Name}, ', ');
end
end

function res = isOctave()
res = exist('OCTAVE_VERSION', 'builtin') ~= 0;
end
