function varargout = unshadowed(name, varargin)
% unshadowed - calls CORA's function of a name, with ours off the path meanwhile

% rmpath needs a folder as the path spells it, which may be relative.
folders = strsplit(path(), pathsep());
holders = folders(cellfun(@(folder) isfile(fullfile(folder, [name '.m'])), folders));
if numel(holders) < 2 || strcmp(holders{1}, '.')
    error('mrep:argument', 'CORA''s %s can''t be reached; call mrep.useCora from another folder', name);
end
rmpath(holders{1});
restoring = onCleanup(@() addpath(holders{1}, '-begin'));
[varargout{1:nargout}] = feval(name, varargin{:});
end
