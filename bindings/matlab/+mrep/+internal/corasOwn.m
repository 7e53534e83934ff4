function own = corasOwn(name)
% corasOwn - a handle to CORA's getMembers or validateOptions, which ours hide
%
% Without an argument it looks them up anew, and puts ours first on the path.

persistent handles
if nargin == 0 || isempty(handles)
    toolbox = fileparts(fileparts(fileparts(mfilename('fullpath'))));
    ours = fullfile(toolbox, 'cora', 'members');
    folders = strsplit(path(), pathsep());
    has = @(file) cellfun(@(folder) isfile(fullfile(folder, file)), folders);
    isOurs = has('getMembers.m') & ~has('postProcessing.m');
    if ~any(has('validateOptions.m') & has('postProcessing.m'))
        error('mrep:argument', 'CORA is not on the path; call mrep.useCora with its folder');
    elseif any(isOurs)
        rmpath(folders{isOurs});
    end
    % In Octave a handle stays with the file that it was made for. See isReentered for other hosts.
    handles = struct('getMembers', str2func('getMembers'), ...
                     'validateOptions', str2func('validateOptions'));
    addpath(ours, '-begin');
end
if nargin > 0
    own = handles.(name);
end
end
