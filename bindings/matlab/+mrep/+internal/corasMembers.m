function members = corasMembers(field)
% corasMembers - what CORA's own getMembers returns, which ours hides
%
% The lists are constants, so each is asked for once. Without an argument it forgets them.

persistent known
if nargin == 0 || isempty(known)
    known = struct('folder', corasFolder(), 'lists', containers.Map());
end
if nargin == 0
    return
elseif ~isKey(known.lists, char(field))
    % The current folder comes before the path. A handle would not stay with that file in Octave.
    before = enter(known.folder);
    back = onCleanup(@() enter(before));
    known.lists(char(field)) = feval('getMembers', field);
end
members = known.lists(char(field));
end

function before = enter(folder)
before = cd(folder);
% Octave would go on with the function that it has loaded.
rehash();
end

function folder = corasFolder()
folders = strsplit(path(), pathsep());
has = @(name) cellfun(@(folder) isfile(fullfile(folder, name)), folders);
folder = folders(find(has('getMembers.m') & has('validateOptions.m'), 1));
if isempty(folder)
    error('mrep:argument', 'CORA is not on the path; call mrep.useCora with its folder');
end
folder = folder{1};
end
