function problem = CORAerror(identifier, varargin)
% CORAerror - replaces CORA's, which needs MATLAB's strings and MException

words = varargin(cellfun(@ischar, varargin));
problem = struct('identifier', identifier, 'message', strjoin([{identifier}, words], ' '));
end
