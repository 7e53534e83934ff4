function useCora()
% useCora - puts the CORA that MREP_CORA names on the path, with the adapter and what Octave lacks

here = fileparts(mfilename('fullpath'));
for folder = {'contSet', 'contDynamics', 'hybridDynamics', 'matrixSet', 'specification', 'global'}
    addpath(genpath(fullfile(getenv('MREP_CORA'), folder{1})));
end
if exist('OCTAVE_VERSION', 'builtin')
    warning('off', 'Octave:shadowed-function');
    % genpath skips a private folder, so these never hide MATLAB's own functions.
    addpath(fullfile(here, 'private', 'cora_stand_ins'));
    declareSuperior();
    declareArrays();
end
addpath(fileparts(here));
mrep.useCora();
end
